// The service's types, as the users of each library would write them. Each function is handed its library, so that a
// fresh process can time the import.

import type * as Sury from "sury";
import type * as Valibot from "valibot";
import type * as Zigjson from "zigjson";
import type * as Zod from "zod";

const SKU = /^[A-Z]{3}-\d{4}$/;
const ZIP = /^\d{5}$/;
const CURRENCIES = ["EUR", "USD", "GBP"] as const;
const LEVELS = ["debug", "info", "warn", "error"] as const;
const PLANS = ["free", "team", "business"] as const;

export function zigjsonTypes({ t }: Pick<typeof Zigjson, "t">): Zigjson.Type[] {
  const text = (minLength: number, maxLength: number) => t.check(t.string, { minLength, maxLength });
  const whole = (min: number, max: number) => t.check(t.int, { min, max });
  const id = t.check(t.int, { min: 0 });
  const item = t.struct({
    sku: t.check(t.string, { pattern: SKU }),
    quantity: whole(1, 100),
    price: t.check(t.f64, { min: 0 }),
  });
  return [
    t.struct({
      id: t.uuid,
      customer: t.email,
      currency: t.enum(CURRENCIES),
      items: t.check(t.array(item), { minLength: 1, maxLength: 50 }),
      coupon: t.optional(text(4, 20)),
    }),
    t.struct({ room: text(1, 64), user: id, text: text(1, 2000), replyTo: t.nullable(id), sentAt: t.isoDateTime }),
    t.struct({
      level: t.enum(LEVELS),
      path: t.check(t.string, { startsWith: "/" }),
      client: t.ipv4,
      status: whole(100, 599),
      ms: t.check(t.f64, { min: 0 }),
      message: text(1, 500),
    }),
    t.discriminated("method", {
      search: t.struct({ id, query: text(1, 200), limit: whole(1, 100) }),
      subscribe: t.struct({ id, topics: t.check(t.array(text(1, 64)), { minLength: 1, maxLength: 20 }) }),
    }),
    t.struct({
      device: text(1, 32),
      battery: whole(0, 100),
      position: t.struct({ lat: t.check(t.f64, { min: -90, max: 90 }), lon: t.check(t.f64, { min: -180, max: 180 }) }),
      samples: t.check(t.array(whole(0, 4095)), { maxLength: 64 }),
      charging: t.bool,
    }),
    t.struct({
      email: t.email,
      password: text(12, 128),
      name: text(1, 80),
      birthday: t.isoDate,
      website: t.url,
      plan: t.enum(PLANS),
      address: t.struct({ street: t.string, city: t.string, zip: t.check(t.string, { pattern: ZIP }) }),
    }),
  ];
}

export function zodTypes({ z }: Pick<typeof Zod, "z">): Zod.ZodType[] {
  const text = (min: number, max: number) => z.string().min(min).max(max);
  const whole = (min: number, max: number) => z.int().min(min).max(max);
  const id = z.int().min(0);
  const item = z.object({ sku: z.string().regex(SKU), quantity: whole(1, 100), price: z.number().min(0) });
  return [
    z.object({
      id: z.guid(),
      customer: z.email(),
      currency: z.enum(CURRENCIES),
      items: z.array(item).min(1).max(50),
      coupon: text(4, 20).optional(),
    }),
    z.object({ room: text(1, 64), user: id, text: text(1, 2000), replyTo: id.nullable(), sentAt: z.iso.datetime() }),
    z.object({
      level: z.enum(LEVELS),
      path: z.string().startsWith("/"),
      client: z.ipv4(),
      status: whole(100, 599),
      ms: z.number().min(0),
      message: text(1, 500),
    }),
    z.discriminatedUnion("method", [
      z.object({ method: z.literal("search"), id, query: text(1, 200), limit: whole(1, 100) }),
      z.object({ method: z.literal("subscribe"), id, topics: z.array(text(1, 64)).min(1).max(20) }),
    ]),
    z.object({
      device: text(1, 32),
      battery: whole(0, 100),
      position: z.object({ lat: z.number().min(-90).max(90), lon: z.number().min(-180).max(180) }),
      samples: z.array(whole(0, 4095)).max(64),
      charging: z.boolean(),
    }),
    z.object({
      email: z.email(),
      password: text(12, 128),
      name: text(1, 80),
      birthday: z.iso.date(),
      website: z.url(),
      plan: z.enum(PLANS),
      address: z.object({ street: z.string(), city: z.string(), zip: z.string().regex(ZIP) }),
    }),
  ];
}

export function valibotTypes(v: typeof Valibot): Valibot.GenericSchema[] {
  const text = (min: number, max: number) => v.pipe(v.string(), v.minLength(min), v.maxLength(max));
  const between = (min: number, max: number) => v.pipe(v.number(), v.minValue(min), v.maxValue(max));
  const whole = (min: number, max: number) => v.pipe(v.number(), v.integer(), v.minValue(min), v.maxValue(max));
  const id = v.pipe(v.number(), v.integer(), v.minValue(0));
  const amount = v.pipe(v.number(), v.minValue(0));
  const email = v.pipe(v.string(), v.email());
  const item = v.object({ sku: v.pipe(v.string(), v.regex(SKU)), quantity: whole(1, 100), price: amount });
  return [
    v.object({
      id: v.pipe(v.string(), v.uuid()),
      customer: email,
      currency: v.picklist(CURRENCIES),
      items: v.pipe(v.array(item), v.minLength(1), v.maxLength(50)),
      coupon: v.optional(text(4, 20)),
    }),
    v.object({
      room: text(1, 64),
      user: id,
      text: text(1, 2000),
      replyTo: v.nullable(id),
      sentAt: v.pipe(v.string(), v.isoTimestamp()),
    }),
    v.object({
      level: v.picklist(LEVELS),
      path: v.pipe(v.string(), v.startsWith("/")),
      client: v.pipe(v.string(), v.ipv4()),
      status: whole(100, 599),
      ms: amount,
      message: text(1, 500),
    }),
    v.variant("method", [
      v.object({ method: v.literal("search"), id, query: text(1, 200), limit: whole(1, 100) }),
      v.object({
        method: v.literal("subscribe"),
        id,
        topics: v.pipe(v.array(text(1, 64)), v.minLength(1), v.maxLength(20)),
      }),
    ]),
    v.object({
      device: text(1, 32),
      battery: whole(0, 100),
      position: v.object({ lat: between(-90, 90), lon: between(-180, 180) }),
      samples: v.pipe(v.array(whole(0, 4095)), v.maxLength(64)),
      charging: v.boolean(),
    }),
    v.object({
      email,
      password: text(12, 128),
      name: text(1, 80),
      birthday: v.pipe(v.string(), v.isoDate()),
      website: v.pipe(v.string(), v.url()),
      plan: v.picklist(PLANS),
      address: v.object({ street: v.string(), city: v.string(), zip: v.pipe(v.string(), v.regex(ZIP)) }),
    }),
  ];
}

export function suryTypes(S: typeof Sury): Sury.Schema<unknown, unknown>[] {
  const text = (min: number, max: number) => S.maxLength(S.minLength(S.string, min), max);
  const between = (min: number, max: number) => S.lte(S.gte(S.number, min), max);
  const whole = (min: number, max: number) => S.lte(S.gte(S.int32, min), max);
  const id = S.gte(S.int32, 0);
  const item = S.schema({ sku: S.pattern(S.string, SKU), quantity: whole(1, 100), price: S.gte(S.number, 0) });
  return [
    S.schema({
      id: S.uuid,
      customer: S.email,
      currency: S.union([...CURRENCIES]),
      items: S.maxLength(S.minLength(S.array(item), 1), 50),
      coupon: S.optional(text(4, 20)),
    }),
    S.schema({ room: text(1, 64), user: id, text: text(1, 2000), replyTo: S.nullable(id), sentAt: S.isoDateTime }),
    S.schema({
      level: S.union([...LEVELS]),
      path: S.pattern(S.string, /^\//),
      client: S.ipv4,
      status: whole(100, 599),
      ms: S.gte(S.number, 0),
      message: text(1, 500),
    }),
    S.union([
      { method: "search", id, query: text(1, 200), limit: whole(1, 100) },
      { method: "subscribe", id, topics: S.maxLength(S.minLength(S.array(text(1, 64)), 1), 20) },
    ]),
    S.schema({
      device: text(1, 32),
      battery: whole(0, 100),
      position: { lat: between(-90, 90), lon: between(-180, 180) },
      samples: S.maxLength(S.array(whole(0, 4095)), 64),
      charging: S.boolean,
    }),
    S.schema({
      email: S.email,
      password: text(12, 128),
      name: text(1, 80),
      birthday: S.isoDate,
      website: S.uri,
      plan: S.union([...PLANS]),
      address: { street: S.string, city: S.string, zip: S.pattern(S.string, ZIP) },
    }),
  ] as Sury.Schema<unknown, unknown>[];
}
