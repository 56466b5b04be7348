import { expect, test } from "vitest";
import { t } from "zigjson";
import { parseEvents } from "zigjson/stream";
import { outcomeOf, stableOutcome } from "./support.ts";

const TRUNCATED = "UnexpectedEndOfInput";
const until = "[DONE]";

test.each([
  ['data: {"a":1}\n\ndata: {"a":', { until }, [{ a: 1 }], TRUNCATED],
  ['data: {"a":1}\n\ndata: {"a":', { goesOn: true }, [{ a: 1 }], TRUNCATED],
  ['data: {"n":2}\n', { until }, [{ n: 2 }], TRUNCATED],
  ['data: {"n":2}\n', {}, [{ n: 2 }], undefined],
  ['data: {"n":\ndata: 2}', {}, [{ n: 2 }], undefined],
  ["data: 1\n\ndata: [DONE]", { until }, [1], undefined],
  ["data: 1\n\ndata: [DON", { until }, [1], TRUNCATED],
  ["data: 1\n\ndata: 12", {}, [1], TRUNCATED],
  ["data: 12\r", {}, [12], undefined],
  ["data: 1\n\nevent: delta\n", {}, [1], TRUNCATED],
  ["dat", {}, [], TRUNCATED],
  ["data: 1\n\n: ping", {}, [1], undefined],
  ["retry: 5\n\n", {}, [], undefined],
  ["", {}, [], undefined],
  ["", { until }, [], TRUNCATED],
  ["<html>\n<h1>Bad gateway</h1>\n", {}, [], "SyntaxError"],
])("%j with %j", async (text, options, data, code) => {
  const { records, error } = await stableOutcome(parseEvents, t.any, text, { ...options, checkEnd: true });
  expect([records.map((event) => event.data), error?.code]).toEqual([data, code]);
});

test("shows the start of a body that is no event stream", async () => {
  const body = '{\n  "error": { "message": "Invalid key" }\n}';
  const { error } = await stableOutcome(parseEvents, t.any, body, { until, checkEnd: true });
  expect(error.message).toContain('no event stream. It starts with: { "error": { "message": "Invalid key" } }');
});

test("no start of a stream passes for the whole", async () => {
  const text = 'event: a\ndata: {"s":"é"}\n\n: ping\n\ndata: 17\r\n\r\ndata: [DONE]';
  const bytes = new TextEncoder().encode(text);
  for (let length = 0; length < bytes.length; length++) {
    const { error } = await outcomeOf(parseEvents, t.any, bytes.subarray(0, length), { until, checkEnd: true });
    expect(error?.code).toBe(TRUNCATED);
  }
});
