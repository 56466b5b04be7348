import { expect, it, vi } from "vitest";
import { memoryStats } from "zigjson";

it("the firehose example routes every message, goes on after a bad one, and frees its arena", async () => {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  await import("../../examples/firehose.ts");
  const lines = log.mock.calls.map(([line]) => line);
  log.mockRestore();
  expect(lines).toEqual([
    '2025-01-01T12:00:00.000Z "Minute 0 ☕"',
    '2025-01-01T12:01:00.000Z "Minute 1 ☕"',
    expect.stringContaining("Refused: UnexpectedToken at $.commit.record.text"),
    '2025-01-01T12:02:00.000Z "Minute 2 ☕"',
    `{"posts":3,"likes":300,"ignored":5,"refused":1}, 4 posts liked, resume at ${2n ** 53n + 309n}`,
  ]);
  expect(memoryStats().liveArenas).toBe(0);
});
