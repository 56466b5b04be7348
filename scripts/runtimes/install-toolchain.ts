// Installs the Zig and the Node that CI builds with, in .conda.

import { installFromConda } from "./conda.ts";

installFromConda("zig");
installFromConda("node");
