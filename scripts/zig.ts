// Runs the pinned Zig: `tsx scripts/zig.ts build test`.

import { runZig } from "./build/zig.ts";

process.exitCode = await runZig(process.argv.slice(2));
