import { raceFresh } from "../fresh/run.ts";
import type { Probe } from "../scenario.ts";
import { realFile } from "../workloads.ts";

/** How many copies of each file, in an array, make 10 MB or more. */
const COPIES: Readonly<Record<string, number>> = { mdn: 1, caniuse: 3, "world-atlas": 3, emojibase: 14 };

export default {
  title: "a script that imports zigjson and parses one file of 10 MB or more",
  cases: Object.keys(COPIES),
  needsPackages: true,
  async measure(name, host) {
    const text = `[${Array(COPIES[name]).fill(new TextDecoder().decode(await realFile(host, name)))}]`;
    const bytes = new TextEncoder().encode(text);
    return raceFresh({ kinds: [[bytes]], messages: [{ kind: 0, bytes, text }] }, 1, 1.2, ["typed", "untyped"]);
  },
} satisfies Probe;
