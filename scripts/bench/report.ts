// Prints results as Markdown tables.

import type { Race, Ratio } from "./scenario.ts";
import type { Row } from "./timing.ts";

export type Rows = ReadonlyMap<string, Row>;

function figure(value: string | number): string {
  return typeof value === "string"
    ? value
    : value.toFixed(Number.isInteger(value) || value >= 100 ? 0 : value >= 10 ? 1 : 2);
}

function table(header: readonly string[], lines: readonly (readonly (string | number)[])[]): string {
  const cells = [header, ...lines.map((line) => line.map(figure))];
  const widths = header.map((_, column) => Math.max(...cells.map((line) => line[column].length)));
  const [head, ...body] = cells.map(
    (line) => `| ${line.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`,
  );
  return [head, `|${widths.map((width) => "-".repeat(width + 2)).join("|")}|`, ...body].join("\n");
}

export function rowTable(corner: string, rows: Rows): string {
  const columns = [...new Set([...rows.values()].flatMap(Object.keys))];
  return table(
    [corner, ...columns],
    [...rows].map(([name, row]) => [name, ...columns.map((column) => row[column] ?? "")]),
  );
}

export interface Summary {
  readonly mean: number;
  readonly worst: number;
  readonly worstCase: string;
}

function ratioIn(row: Row, { subject, reference }: Ratio): number {
  return Number(row[subject]) / Math.max(...[reference].flat().map((name) => Number(row[name])));
}

export function summarize(ratio: Ratio, rows: Rows): Summary {
  const ratios = [...rows]
    .map(([name, row]) => ({ name, value: ratioIn(row, ratio) }))
    .filter(({ value }) => !Number.isNaN(value));
  const [worst] = ratios.toSorted((a, b) => a.value - b.value);
  const mean = Math.exp(ratios.reduce((sum, { value }) => sum + Math.log(value), 0) / ratios.length);
  return { mean, worst: worst?.value ?? Number.NaN, worstCase: worst?.name ?? "none" };
}

/** The run in which `ratio` has its median. */
export function medianRun(ratio: Ratio, runs: readonly Rows[]): Rows {
  return runs.toSorted((a, b) => summarize(ratio, a).mean - summarize(ratio, b).mean)[runs.length >> 1];
}

export function ratioTable({ ratios }: Race, runs: readonly Rows[], isElsewhere: boolean): string {
  const lines = ratios.map((ratio) => {
    const { mean, worst, worstCase } = summarize(ratio, medianRun(ratio, runs));
    const [target, floor] = isElsewhere ? [ratio.targetElsewhere, ratio.floorElsewhere] : [ratio.target, ratio.floor];
    const goals = [target === undefined ? [] : `${target}`, floor === undefined ? [] : `none under ${floor}`].flat();
    const isMet = mean >= (target ?? 0) && worst >= (floor ?? 0);
    const verdict = goals.length === 0 ? "" : `${goals.join(", ")}: ${isMet ? "met" : "MISSED"}`;
    return [ratio.subject, [ratio.reference].flat().join(", "), mean, `${figure(worst)} (${worstCase})`, verdict];
  });
  return table(["This", "against", "mean", "worst", "target"], lines);
}
