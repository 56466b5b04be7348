import { parse, t } from "zigjson";
import { typeFor } from "../corpus/schemas.ts";
import { checkAllSame, type RaceSetup } from "./scenario.ts";

/** A document read with a type for all of it and with none, beside `JSON.parse` of its decoded text. */
export function typedAndUntyped(bytes: Uint8Array): RaceSetup {
  const text = new TextDecoder().decode(bytes);
  const type = typeFor(bytes);
  return {
    bytes: bytes.length,
    contenders: {
      "JSON.parse": () => JSON.parse(text),
      typed: () => parse(type, bytes),
      "t.any": () => parse(t.any, bytes),
    },
    check: checkAllSame,
  };
}
