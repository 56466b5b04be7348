import { parse, t } from "zigjson";
import { scatter } from "../records.ts";
import { checkSame, type Race } from "../scenario.ts";

const Reading = t.struct({ time: t.u32, sensor: t.u16, x: t.f64, y: t.f64, z: t.f64, count: t.i32 });
const Readings = t.columns(Reading);
const Rows = t.array(Reading);

const NUMBERS: Readonly<Record<string, (seed: number) => number>> = {
  "short decimals": (seed) => (seed - 5e5) / 1000,
  "17 digits": (seed) => (seed - 5e5) / 997,
};

export default {
  title: "50,000 numeric rows as columns",
  cases: Object.keys(NUMBERS),
  ratios: [
    { subject: "t.columns", reference: "JSON.parse", target: 3 },
    { subject: "t.columns", reference: "t.array" },
  ],
  async prepare(name) {
    const rows = Array.from({ length: 50_000 }, (_, id) => {
      const [x, y, z] = [1, 2, 3].map((salt) => NUMBERS[name](scatter(id, salt, 1e6)));
      return { time: 1.7e9 + id, sensor: scatter(id, 4, 500), x, y, z, count: scatter(id, 5, 1e5) };
    });
    const bytes = new TextEncoder().encode(JSON.stringify(rows));
    const text = new TextDecoder().decode(bytes);
    return {
      bytes: bytes.length,
      contenders: {
        "JSON.parse": () => JSON.parse(text),
        "t.array": () => parse(Rows, bytes),
        "t.columns": () => parse(Readings, bytes).columns,
      },
      check(results) {
        checkSame(results["t.array"], results["JSON.parse"]);
        for (const field of Object.keys(rows[0])) {
          const column = Reflect.get(results["t.columns"] as object, field);
          checkSame(
            [...column],
            rows.map((row) => Reflect.get(row, field)),
          );
        }
      },
    };
  },
} satisfies Race;
