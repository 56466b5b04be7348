// The types of the API. They read its requests, write its answers, and make its OpenAPI document, in which
// each id is a component.

import { type Infer, t } from "zigjson";

const Address = t.meta(
  t.struct({ street: t.string, city: t.string, country: t.check(t.string, { pattern: /^[A-Z]{2}$/ }) }),
  { id: "Address" },
);

const Profile = t.struct(
  {
    email: t.email,
    displayName: t.check(t.string, { minLength: 1, maxLength: 80, message: "Use 1 to 80 characters" }),
    age: t.check(t.u8, { min: 13 }),
    address: t.nullish(Address),
  },
  { rename: "snake_case" },
);

const Password = t.check(t.string, { minLength: 12, message: "Use 12 characters or more" });

export const Signup = t.meta(
  t.check(t.extend(Profile, { password: Password, passwordAgain: t.string }), {
    test: ({ password, passwordAgain }) =>
      password === passwordAgain || { message: "The passwords differ", path: ["passwordAgain"] },
  }),
  { id: "Signup" },
);

/** A key that is left out stays as it is, and `"address": null` removes the address. */
export const UserPatch = t.meta(t.partial(t.omit(Profile, ["email"])), { id: "UserPatch" });

export const User = t.meta(t.extend(Profile, { id: t.u64, joinedAt: t.date }), { id: "User" });
export type User = Infer<typeof User>;

const Item = t.meta(t.struct({ sku: t.string, quantity: t.check(t.u16, { gt: 0 }) }), { id: "Item" });

export const NewOrder = t.struct(
  { userId: t.u64, items: t.check(t.array(Item), { minLength: 1, maxLength: 100 }) },
  { rename: "snake_case" },
);

export const Order = t.meta(t.extend(NewOrder, { id: t.u64 }), { id: "Order" });

export const ById = t.struct({ id: t.u64 });

/** The shape that `problemDetails` gives, which this API uses for its own refusals too. */
export const Problem = t.meta(
  t.struct({
    status: t.u16,
    title: t.string,
    errors: t.array(t.struct({ pointer: t.string, code: t.string, detail: t.string })),
  }),
  { id: "Problem" },
);
