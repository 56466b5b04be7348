import { expect, it } from "vitest";
import { freshLibrary } from "../support/fresh.ts";

it("stays level over a million parses, of which every tenth fails", async () => {
  const { zigjson, t, linearBytes } = await freshLibrary();
  const arena = new zigjson.Arena();
  const Post = t.struct({ id: t.u32, text: t.string, embed: t.value });
  // Stack traces would take most of the time.
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  let failures = 0;
  let level = 0;
  for (let id = 0; id < 1_000_000; id++) {
    if (id === 10_000) level = linearBytes();
    if (id % 1000 === 0) arena.reset();
    try {
      zigjson.parseFromSliceLeaky(Post, arena, `{"embed":[1],"text":"é","id":${id % 10 === 9 ? "null" : id}}`);
    } catch {
      failures++;
    }
  }
  Error.stackTraceLimit = stackTraceLimit;
  expect(failures).toBe(100_000);
  expect(linearBytes()).toBe(level);
});

it("stays level over 100,000 throwaway types, while a lasting one goes on working", async () => {
  const { zigjson, t, linearBytes } = await freshLibrary();
  zigjson.configure({ codegen: false });
  const Lasting = t.struct({ a: t.u8 });
  let level = 0;
  let sum = 0;
  for (let index = 0; index < 100_000; index++) {
    if (index === 20_000) level = linearBytes();
    const key = `key${100_000 + index}`;
    sum += zigjson.parse(t.struct({ [key]: t.u8 }), `{"${key}":1}`)[key] + zigjson.parse(Lasting, '{"a":1}').a;
  }
  expect(sum).toBe(200_000);
  expect(linearBytes()).toBe(level);
});
