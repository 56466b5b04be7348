// Draws the README's chart from the results of the `service` scenario.

import { type Rows, summarize } from "./report.ts";

const BASELINE = "JSON.parse, unchecked";
const [WIDTH, LABELS, BARS, TOP, PITCH] = [720, 250, 400, 62, 30];

function escaped(text: string): string {
  return text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function chart(rows: Rows, runtime: string): string {
  const [firstRow] = rows.values();
  const bars = Object.keys(firstRow)
    .map((subject) => ({ subject, ratio: summarize({ subject, reference: BASELINE }, rows).mean }))
    .sort((a, b) => b.ratio - a.ratio);
  const drawn = bars.map(({ subject, ratio }, index) => {
    const [y, length] = [TOP + index * PITCH, Math.round((BARS * ratio) / bars[0].ratio)];
    return `<text x="${LABELS - 10}" y="${y + 15}" text-anchor="end">${escaped(subject)}</text>
<rect x="${LABELS}" y="${y}" width="${length}" height="20" rx="2" fill="${subject === "zigjson" ? "#e08a00" : "#8c959f"}"/>
<text x="${LABELS + length + 8}" y="${y + 15}">${ratio.toFixed(2)}×</text>`;
  });
  const title = "From bytes to checked objects, relative to JSON.parse with no check; longer is faster";
  const height = TOP + bars.length * PITCH + 6;
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" font-family="system-ui, sans-serif" font-size="14" fill="#1f2328">
<title>${title}</title>
<rect width="100%" height="100%" rx="6" fill="#ffffff"/>
<text x="16" y="24" font-weight="600">${title}</text>
<text x="16" y="44" font-size="12" fill="#59636e">3,000 short messages of six types with rules and formats, shuffled, ${escaped(runtime)}</text>
${drawn.join("\n")}
</svg>
`;
}
