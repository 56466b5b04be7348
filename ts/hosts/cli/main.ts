// The `zigjson` command. It reads and writes JSON only through the package's public entries.

import { CommanderError } from "commander";
import { explained } from "./explain.ts";
import { BAD_USAGE, Failure } from "./failure.ts";
import { ClosedPipe } from "./output.ts";
import { createProgram } from "./program.ts";
import { harmless, report } from "./terminal.ts";

// A write that matters learns of its failure from its callback. Without a listener, Node would also crash.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});

try {
  await createProgram().parseAsync();
} catch (thrown) {
  const error = explained(thrown, "zigjson");
  if (error instanceof Failure) report(error);
  else if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : BAD_USAGE;
  else if (!(error instanceof ClosedPipe)) {
    // The error is not left to Node, whose exit code would blame the data.
    process.stderr.write(`zigjson: ${harmless(String((error as Error).stack ?? error))}\n`);
    process.exitCode = BAD_USAGE;
  }
}
