// The entry `zigjson/stream`.

export type { Progress } from "../stream/input/pump.ts";
export type { Source } from "../stream/input/source.ts";
export { stringifyItems, stringifyLines } from "../stream/output/write-records.ts";
export { type WriteStream, writeStream } from "../stream/output/write-stream.ts";
export { parsePartial } from "../stream/partials/parse-partial.ts";
export { parsePartials } from "../stream/partials/parse-partials.ts";
export { JsonParseStream, type JsonParseStreamOptions } from "../stream/records/json-parse-stream.ts";
export { parseEvents } from "../stream/records/parse-events.ts";
export {
  type ItemsOptions,
  parseItems,
  parseLines,
  parseSequence,
  type StreamOptions,
} from "../stream/records/parse-records.ts";
export type { RecordStream } from "../stream/records/record-stream.ts";
export { Scanner, type ScannerOptions } from "../stream/tokens/scanner.ts";
