// A sign-up form for React Hook Form. Pass `resolver` to `useForm`. None of this needs WebAssembly.

import { standardSchemaResolver } from "@hookform/resolvers/standard-schema";
import { t } from "zigjson";

export const Signup = t.struct({
  email: t.check(t.email, { message: "Enter your email address" }),
  // An input holds a string, which `t.quoted` reads as a number.
  age: t.check(t.quoted(t.u8), { min: 13, message: "You must be 13" }),
});

export const resolver = standardSchemaResolver(Signup);
