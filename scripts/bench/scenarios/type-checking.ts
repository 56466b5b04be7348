import { typeCheck } from "../probes/type-check.ts";
import type { Probe } from "../scenario.ts";
import { median } from "../timing.ts";

const STRUCTS = 1000;
const RUNS = 3;
const TARGET = 1.8;

/** `parent` is an earlier struct. Each has keys of its own, so that the compiler can reuse nothing. */
const LIBRARIES: Readonly<Record<string, readonly [head: string, struct: (n: number, parent: string) => string]>> = {
  zigjson: [
    'import { type Infer, t } from "zigjson";',
    (n, parent) => `t.struct({ id${n}: t.int, name: t.check(t.string, { maxLength: 80 }), note: t.optional(t.string),
      state: t.enum(["open", "s${n}"]), tags: t.array(t.string), seen: t.nullable(t.f64), parent: ${parent || "t.bool"} })`,
  ],
  zod: [
    'import { type infer as Infer, z } from "zod";',
    (n, parent) => `z.object({ id${n}: z.int(), name: z.string().max(80), note: z.string().optional(),
      state: z.enum(["open", "s${n}"]), tags: z.array(z.string()), seen: z.number().nullable(), parent: ${parent || "z.boolean()"} })`,
  ],
};

function moduleFor(library: string): string {
  const [head, struct] = LIBRARIES[library];
  const declarations = Array.from({ length: STRUCTS }, (_, n) => [
    `export const S${n} = ${struct(n, n % 4 === 0 ? "" : `S${n - 1}`)};`,
    `export const use${n} = (value: Infer<typeof S${n}>): number => value.id${n} + value.tags.length;`,
  ]);
  return [head, ...declarations.flat()].join("\n");
}

export default {
  title: "seconds of tsc on 1,000 structs, each of which is used",
  cases: ["1,000 structs"],
  async measure() {
    const timeOf = (library: string) => typeCheck(`zig-out/bench/types/${library}.mts`, moduleFor(library), "--noEmit");
    const runs = Array.from({ length: RUNS }, () => [timeOf("zigjson"), timeOf("zod")]);
    const [zigjson, zod] = [0, 1].map((at) => median(runs.map((run) => run[at])));
    const multiple = zigjson / zod;
    return {
      zigjson,
      zod,
      "multiple of zod's": multiple,
      target: `${TARGET}: ${multiple <= TARGET ? "met" : "MISSED"}`,
    };
  },
} satisfies Probe;
