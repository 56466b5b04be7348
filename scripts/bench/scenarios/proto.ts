import { deepStrictEqual } from "node:assert";
import { type DescMessage, fromJsonString, toJsonString } from "@bufbuild/protobuf";
import { FileDescriptorProtoSchema } from "@bufbuild/protobuf/wkt";
import { parse, stringify } from "zigjson";
import { protoType } from "zigjson/proto";
import { compileSchemas } from "../../../test/interop/proto/registry.ts";
import type { Race } from "../scenario.ts";

function order(n: number): object {
  const item = (line: number): object => ({
    sku: `SKU-${n * 31 + line}`,
    title: `A useful thing, model ${n % 97}`,
    quantity: 1 + ((n + line) % 5),
    unitPrice: ((n * 131 + line * 17) % 20000) / 100 + 1,
    ...(line % 2 === 0 && { tags: ["new", "sale"] }),
  });
  return {
    orderId: String(9007199254740993n + BigInt(n) * 7919n),
    status: ["STATUS_PAID", "STATUS_SHIPPED", "STATUS_RETURNED"][n % 3],
    createdAt: new Date(1.7e12 + n * 86_400_123).toISOString(),
    customer: {
      id: String(1000 + n),
      displayName: `Customer ${n}`,
      email: `customer${n}@example.com`,
      ...(n % 2 === 0 && { verified: true }),
      ...(n % 3 === 0 && { phone: "+1 555 0100" }),
    },
    items: Array.from({ length: 1 + (n % 4) }, (_, line) => item(line)),
    labels: { region: "eu-west", channel: n % 2 === 0 ? "web" : "app" },
    signature: Buffer.from(`signature of order ${n}`).toString("base64"),
    ...(n % 5 === 0 ? { invoiceNumber: String(n) } : { cardToken: `tok_${n.toString(36)}` }),
  };
}

const COUNTS: Record<string, number> = { "1 order": 1, "50 orders": 50, "2000 orders": 2000 };
const DESCRIPTOR = "descriptor.proto";

/** The descriptor is proto2: its messages have many optional fields, and their defaults on a prototype. */
function inputOf(name: string): { schema: DescMessage; text: string } {
  if (name === DESCRIPTOR) {
    const schema = FileDescriptorProtoSchema;
    return { schema, text: toJsonString(schema, schema.file.proto) };
  }
  return {
    schema: compileSchemas().getMessage("shop.OrderList") as DescMessage,
    text: JSON.stringify({ orders: Array.from({ length: COUNTS[name] }, (_, n) => order(n + 1)) }),
  };
}

export default {
  title: "the proto3 JSON mapping, from and to a string",
  cases: [...Object.keys(COUNTS), DESCRIPTOR],
  ratios: [
    { subject: "parse", reference: "fromJsonString", target: 4, floor: 4 },
    { subject: "stringify", reference: "toJsonString" },
  ],
  async prepare(name) {
    const { schema, text } = inputOf(name);
    const type = protoType(schema);
    const message = fromJsonString(schema, text);
    return {
      bytes: text.length,
      contenders: {
        fromJsonString: () => fromJsonString(schema, text),
        parse: () => parse(type, text),
        toJsonString: () => toJsonString(schema, message),
        stringify: () => stringify(type, message),
      },
      check(results) {
        deepStrictEqual(results.parse, results.fromJsonString);
        deepStrictEqual(results.stringify, results.toJsonString);
      },
    };
  },
} satisfies Race;
