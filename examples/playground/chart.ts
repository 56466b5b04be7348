import { byId, element } from "./elements.ts";
import type { Speed } from "./messages.ts";

const CELLS_PER_ROW = 4;
const chart = byId("chart");

/** Rows are kept from round to round, so that the bars glide. */
export function drawChart(speeds: readonly Speed[]): void {
  if (chart.children.length !== CELLS_PER_ROW * speeds.length) chart.replaceChildren(...speeds.flatMap(emptyRow));
  const fastest = Math.max(...speeds.map((speed) => speed.megabytesPerSecond));
  for (const [row, { megabytesPerSecond }] of speeds.entries()) {
    const [, bar, figure, ratio] = [...chart.children].slice(CELLS_PER_ROW * row) as HTMLElement[];
    bar.style.width = `${(100 * megabytesPerSecond) / fastest}%`;
    figure.textContent = `${megabytesPerSecond.toFixed(megabytesPerSecond < 10 ? 1 : 0)} MB/s`;
    ratio.textContent = `${(megabytesPerSecond / speeds[0].megabytesPerSecond).toFixed(2)}×`;
  }
}

function emptyRow({ name }: Speed): HTMLElement[] {
  const bar = element("div", name.startsWith("zigjson") ? "bar ours" : "bar");
  return [element("span", "", name), bar, element("span", "figure"), element("strong", "figure")];
}
