// The entry `zigjson/compat`: stand-ins for `JSON.parse` and `JSON.stringify`.

export { stringify } from "./write/compat.ts";
