// The entry `zigjson/compat`: stand-ins for `JSON.parse` and `JSON.stringify`.

export { parse } from "./compat/parse.ts";
export type { Reviver } from "./compat/revive.ts";
export { stringify } from "./write/compat.ts";
