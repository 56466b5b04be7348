import { format } from "zigjson";
import { checkSame, type RaceSetup } from "./scenario.ts";

export const INDENTING_RATIOS = [{ subject: "format", reference: "JSON.parse + JSON.stringify", target: 3 }];

export function indenting(bytes: Uint8Array): RaceSetup {
  const decoder = new TextDecoder();
  return {
    bytes: bytes.length,
    contenders: {
      "JSON.parse + JSON.stringify": () => JSON.stringify(JSON.parse(decoder.decode(bytes)), null, 2),
      format: () => format(bytes, { whitespace: 2 }),
    },
    check(results) {
      const value = JSON.parse(decoder.decode(bytes));
      for (const json of Object.values(results)) checkSame(JSON.parse(json as string), value);
    },
  };
}
