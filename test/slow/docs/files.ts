import { gzipSync } from "node:zlib";

const orders = '{"id":1,"cents":250}\n{"id":2,"cents":100}\n';
const Pet = { type: "object", properties: { name: { type: "string" } }, required: ["name"] };

/** The files that the samples of the manual find in their working directory. */
export const FILES = {
  "package.json": '{"type":"module"}',
  "package-lock.json": '{"lockfileVersion":3,"packages":{"node_modules/tea":{"version":"1.0.0","dev":true}}}',
  "orders.ndjson": orders,
  "orders.ndjson.gz": gzipSync(orders),
  "users.json": '[{"id":1,"name":"Ada"},{"id":2,"name":"Alan"}]',
  "readings.ndjson": '{"time":1,"value":1.5,"sensor":"a"}\n{"time":2,"value":2,"sensor":"b"}\n',
  "app.log": Buffer.from('{"message":"caf\xc3"}\nnot JSON\n', "latin1"),
  "petstore.json": JSON.stringify({ openapi: "3.1.0", components: { schemas: { Pet } } }),
};
