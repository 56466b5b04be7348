import type { StandardProps } from "../types/standard.ts";
import type { Type } from "../types/type.ts";

export function standardProps(_type: Type): StandardProps<unknown> {
  throw new Error("The Standard Schema interface is not built yet");
}
