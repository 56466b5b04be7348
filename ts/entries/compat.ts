// The entry `zigjson/compat`: stand-ins for `JSON.parse` and `JSON.stringify`.

export { parse } from "../interop/compat/parse.ts";
export type { Reviver } from "../interop/compat/revive.ts";
export { stringify } from "../interop/compat/stringify.ts";
