// Picks the posts about Zig from a file, in the way that its first argument names, and prints their sum.

import { createReadStream } from "node:fs";
import { eachLine, type FirehoseEvent, isWanted } from "../firehose.ts";

const [way, file] = process.argv.slice(2);
let sum = 0;
if (way === "where") {
  const [{ t }, { parseLines }] = await Promise.all([import("zigjson"), import("zigjson/stream")]);
  const where = t.struct({ commit: t.struct({ record: t.struct({ text: t.check(t.string, { includes: "zig" }) }) }) });
  for await (const event of parseLines(t.any, createReadStream(file), { where }))
    sum += (event as FirehoseEvent).time_us % 1e6;
} else {
  await eachLine(createReadStream(file), (line) => {
    const event = /zig/.test(line) ? JSON.parse(line) : undefined;
    if (event !== undefined && isWanted(event)) sum += event.time_us % 1e6;
  });
}
console.log(sum);
