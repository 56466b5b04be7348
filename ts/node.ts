// The entry `zigjson/node`.

export { type MapLinesOptions, mapLines } from "./node/map-lines.ts";
export { parseFile } from "./node/parse-file.ts";
