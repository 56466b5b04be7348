// Runs the Zig that the build takes: `tsx scripts/zig.ts build test`.

import { announceZig, runZig } from "./build/zig.ts";

process.exitCode = await runZig(announceZig(), process.argv.slice(2));
