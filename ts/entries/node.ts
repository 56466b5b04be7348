// The entry `zigjson/node`.

export { type MapLinesOptions, mapLines } from "../hosts/node/map-lines.ts";
export { parseFile } from "../hosts/node/parse-file.ts";
