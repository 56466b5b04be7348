const TEXTS = ["Ids stay exact", "Types are checked", "Ça marche très bien", "Try dropping a file"];

function post(index: number): string {
  return `    {
      "id": ${1_850_000_000_000_000_001n + 7_919n * BigInt(index)},
      "text": "${TEXTS[index % TEXTS.length]}",
      "likes": ${(index * 37) % 12},
      "reply_to": ${index % 3 === 0 ? "null" : `"user${index % 7}"`},
      "place": [${(48.8566 + index / 64).toFixed(4)}, ${(2.3522 - index / 128).toFixed(4)}],
      "pinned": ${index === 0}
    }`;
}

export const SAMPLE = `{
  "cursor": "page-2",
  "posts": [
${Array.from({ length: 60 }, (_, index) => post(index)).join(",\n")}
  ]
}
`;
