// The entry `zigjson/stream`.

export { stringifyItems, stringifyLines } from "./write/streams/records.ts";
export { type WriteStream, writeStream } from "./write/streams/write-stream.ts";
