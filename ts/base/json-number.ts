/**
 * A number as it was written, which `numbers: "lossless"` gives where a `number` would be written back otherwise.
 *
 * @example
 * const fee = parse(t.any, "2.50", { numbers: "lossless" }) as JsonNumber;
 * stringify(t.any, fee); // "2.50"
 */
export class JsonNumber {
  declare readonly text: string;

  constructor(text: string) {
    this.text = text;
  }

  /** The nearest double. */
  valueOf(): number {
    return Number(this.text);
  }

  toString(): string {
    return this.text;
  }

  /** `JSON.stringify` writes the text, or throws as for a `bigint` where the runtime lacks `JSON.rawJSON`. */
  toJSON(): unknown {
    return (JSON as unknown as { rawJSON(text: string): unknown }).rawJSON(this.text);
  }
}
