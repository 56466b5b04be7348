import { expect, it, vi } from "vitest";
import { safeParse, t } from "zigjson";
import { Code } from "../../ts/base/generated/abi.ts";

/** A decoder with a bug: it calls every input malformed at its start. */
vi.mock("../../ts/base/core/decode.ts", async (original) => ({
  ...(await original()),
  readDocument: () => Code.SyntaxError,
  latestFault: () => ({ code: Code.SyntaxError, offset: 0, node: 0, detail: 0 }),
}));

const LONG = " ".repeat(100_000);

it("takes the code and the place of a fault from std.json", () => {
  expect(safeParse(t.any, `[1] x${LONG}`).error).toMatchObject({ code: "TrailingData", offset: 4 });
});

it("owns up when std.json finds no fault in a text that the decoder refused", () => {
  expect(safeParse(t.any, `[1]${LONG}`).error.message).toMatch(/bug in zigjson/);
});
