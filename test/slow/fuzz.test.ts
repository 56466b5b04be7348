import { execSync } from "node:child_process";
import { expect, it } from "vitest";

it("finds nothing in a short, seeded run of the fuzzer", () => {
  const report = execSync("npm run --silent fuzz -- --seed 1 --rounds 3000", { encoding: "utf8" });
  expect(report).toContain("No find in 3000 rounds");
  // A fuzzer whose documents were nearly all of one kind would prove little.
  for (const outcome of ["accepted", "refused", "malformed", "written"])
    expect(report).toMatch(RegExp(`\\d{5} ${outcome}`));
});

it("finds nothing in a shorter run on Bun", () => {
  const report = execSync("npm run --silent fuzz -- --runtime bun --seed 5001 --rounds 1000", { encoding: "utf8" });
  expect(report).toContain("No find in 1000 rounds from seed 5001, on Bun");
  for (const outcome of ["accepted", "refused", "malformed", "written"]) {
    expect(report).toMatch(RegExp(`\\d{4} ${outcome}`));
  }
});
