import { vi } from "vitest";

/** A copy of the library that has not run yet, so that a test is not helped by what another left behind. */
export async function freshLibrary() {
  vi.resetModules();
  const zigjson = await import("zigjson");
  return { zigjson, t: zigjson.t, linearBytes: () => zigjson.memoryStats().linearMemoryBytes };
}
