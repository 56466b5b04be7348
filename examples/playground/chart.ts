import { byId, element } from "./elements.ts";
import type { Speed } from "./messages.ts";

/** Ratios are against the first speed. Nothing is animated, since that would take time from the race. */
export function drawChart(speeds: readonly Speed[]): void {
  const fastest = Math.max(...speeds.map((speed) => speed.megabytesPerSecond));
  const rows = speeds.map(({ name, megabytesPerSecond: speed }) => {
    const bar = element("div", name.startsWith("zigjson") ? "bar ours" : "bar");
    bar.style.width = `${(100 * speed) / fastest}%`;
    const figure = element("span", "figure", `${speed.toFixed(speed < 10 ? 1 : 0)} MB/s`);
    const ratio = element("strong", "figure", `${(speed / speeds[0].megabytesPerSecond).toFixed(2)}×`);
    return [element("span", "", name), bar, figure, ratio];
  });
  byId("chart").replaceChildren(...rows.flat());
}
