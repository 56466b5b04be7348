// The entry `zigjson/stream`.

export { parseEvents } from "../stream/events/parse-events.ts";
export { parsePartial } from "../stream/partial.ts";
export { parsePartials } from "../stream/partials/parse-partials.ts";
export type { Progress } from "../stream/pump.ts";
export { type ItemsOptions, parseItems, parseLines, parseSequence, type StreamOptions } from "../stream/readers.ts";
export type { RecordStream } from "../stream/record-stream.ts";
export { Scanner, type ScannerOptions } from "../stream/scanner.ts";
export type { Source } from "../stream/source.ts";
export { JsonParseStream, type JsonParseStreamOptions } from "../stream/transform.ts";
export { stringifyItems, stringifyLines } from "../stream/write-records.ts";
export { type WriteStream, writeStream } from "../stream/write-stream.ts";
