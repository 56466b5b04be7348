import { Ajv } from "ajv";
import addFormats from "ajv-formats";
import * as sury from "sury";
import { Compile } from "typebox/schema";
import { parse, t } from "zigjson";
import { toJsonSchema } from "zigjson/schema";
import { z } from "zod";
import { checkAllSame, type Race } from "../scenario.ts";

const Signup = t.struct({
  email: t.email,
  password: t.check(t.string, { minLength: 12, maxLength: 128 }),
  name: t.check(t.string, { minLength: 1, maxLength: 80 }),
  age: t.check(t.u8, { min: 13 }),
  birthday: t.isoDate,
  website: t.url,
  invite: t.uuid,
  plan: t.enum(["free", "team", "business"]),
  newsletter: t.bool,
  interests: t.check(t.array(t.string), { maxLength: 10 }),
  address: t.struct({ street: t.string, city: t.string, zip: t.check(t.string, { pattern: /^\d{5}$/ }) }),
});

const zodSignup = z.strictObject({
  email: z.email(),
  password: z.string().min(12).max(128),
  name: z.string().min(1).max(80),
  age: z.int().min(13).max(255),
  birthday: z.iso.date(),
  website: z.url(),
  invite: z.guid(),
  plan: z.enum(["free", "team", "business"]),
  newsletter: z.boolean(),
  interests: z.array(z.string()).max(10),
  address: z.strictObject({ street: z.string(), city: z.string(), zip: z.string().regex(/^\d{5}$/) }),
});

function form(index: number): object {
  const hex = (Math.imul(index + 1, 0x9e3779b1) >>> 0).toString(16).padStart(8, "0");
  return {
    email: `ada.lovelace${index}@example.com`,
    password: `correct horse ${hex}`,
    name: `Ada Lovelace ${index}`,
    age: 18 + (index % 60),
    birthday: `19${50 + (index % 50)}-0${1 + (index % 9)}-${10 + (index % 19)}`,
    website: `https://example.com/people/${index}`,
    invite: `${hex}-aa98-41ea-b4aa-73b4${hex}`,
    plan: ["free", "team", "business"][index % 3],
    newsletter: index % 2 === 0,
    interests: ["engines", "poetry", "horses"].slice(index % 3),
    address: { street: `${index} St James's Square`, city: "London", zip: `${10_000 + index}` },
  };
}

/** Each throws for a value that it refuses, and is in its fastest form. */
function peers(): Record<string, (value: unknown) => unknown> {
  const schema = toJsonSchema(Signup, { target: "draft-07" });
  const passing = (isValid: (value: unknown) => boolean) => (value: unknown) => {
    if (isValid(value)) return value;
    throw new Error("Refused");
  };
  const typeBox = Compile(schema);
  return {
    ajv: passing(addFormats(new Ajv()).compile(schema)),
    sury: passing(sury.isInput(sury.fromJSONSchemaOrThrow(schema as never))),
    TypeBox: passing((value) => typeBox.Check(value)),
    zod: z.compile(zodSignup).parse,
  };
}

const afterParsing = (peer: string): string => `decode + JSON.parse + ${peer}`;

export default {
  title: "sign-up forms with formats and rules, from bytes, beside the fastest validators",
  cases: ["signup"],
  ratios: [
    { subject: "zigjson", reference: "decode + JSON.parse" },
    { subject: "zigjson", reference: ["ajv", "sury", "TypeBox", "zod"].map(afterParsing), target: 1.8 },
  ],
  async prepare() {
    const bodies = Array.from({ length: 500 }, (_, index) => new TextEncoder().encode(JSON.stringify(form(index))));
    const decoder = new TextDecoder();
    const decodeAndParse = (bytes: Uint8Array): unknown => JSON.parse(decoder.decode(bytes));
    const others = Object.entries(peers()).map(([name, check]) => [
      afterParsing(name),
      () => bodies.map((bytes) => check(decodeAndParse(bytes))),
    ]);
    return {
      bytes: bodies.reduce((sum, { length }) => sum + length, 0),
      contenders: {
        zigjson: () => bodies.map((bytes) => parse(Signup, bytes)),
        "decode + JSON.parse": () => bodies.map(decodeAndParse),
        ...Object.fromEntries(others),
      },
      check: checkAllSame,
    };
  },
} satisfies Race;
