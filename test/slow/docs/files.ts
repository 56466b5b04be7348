import { gzipSync } from "node:zlib";

const orders = '{"id":1,"cents":250}\n{"id":2,"cents":100}\n';
const Pet = { type: "object", properties: { name: { type: "string" } }, required: ["name"] };

/** The files that the samples of the manual find in their working directory. */
export const FILES = {
  "package.json": '{"type":"module"}',
  "orders.ndjson": orders,
  "orders.ndjson.gz": gzipSync(orders),
  "readings.ndjson": '{"time":1,"value":1.5,"sensor":"a"}\n{"time":2,"value":2,"sensor":"b"}\n',
  "petstore.json": JSON.stringify({ openapi: "3.1.0", components: { schemas: { Pet } } }),
};
