import { BAD_USAGE, Failure } from "./failure.ts";

export function isYamlName(file: string): boolean {
  return /\.ya?ml(\.gz)?$/i.test(file);
}

function decode(bytes: Uint8Array, where: string): string {
  const [first, second] = bytes;
  const label = first === 0xff || second === 0 ? "utf-16le" : first === 0xfe || first === 0 ? "utf-16be" : "utf-8";
  try {
    // YAML ends a line at a lone carriage return too, which the parser does not know.
    return new TextDecoder(label, { fatal: true }).decode(bytes).replace(/\r\n?/g, "\n");
  } catch {
    throw new Failure(BAD_USAGE, "YAML must be saved as UTF-8 or UTF-16", { where });
  }
}

/** An integer is a `bigint` only where a `number` would round it, as in JSON that `t.any` reads. */
function exactly(_key: unknown, value: unknown): unknown {
  return typeof value === "bigint" && Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

/** One document of YAML 1.2, in which `no` and `2001-02-03` are strings, with merge keys. */
export async function parseYaml(bytes: Uint8Array, file: string): Promise<unknown> {
  const { LineCounter, parseDocument, visit } = await import("yaml");
  const lineCounter = new LineCounter();
  const options = { schema: "core", merge: true, intAsBigInt: true, stringKeys: true, prettyErrors: false };
  const document = parseDocument(decode(bytes, file), { ...options, lineCounter });
  const [fault] = [...document.errors, ...document.warnings.filter(({ code }) => code === "TAG_RESOLVE_FAILED")];
  const failureAt = (offset: number, detail: string): Failure => {
    const { line, col } = lineCounter.linePos(offset);
    return new Failure(BAD_USAGE, `bad YAML: ${detail}`, { where: `${file}:${line}:${col}` });
  };
  if (fault !== undefined) {
    const detail = fault.code === "MULTIPLE_DOCS" ? "a schema is one document, and this file has more" : fault.message;
    throw failureAt(fault.pos[0], detail);
  }
  const anchored = new Map<string, unknown>();
  visit(document, {
    Value(_key, node) {
      if (node.anchor !== undefined) anchored.set(node.anchor, node);
    },
    Alias(_key, { source, range }, ancestors) {
      if (!ancestors.some((ancestor) => ancestor === anchored.get(source))) return;
      throw failureAt(range?.[0] ?? 0, "this alias stands inside its own anchor, which JSON cannot say: use $ref");
    },
  });
  try {
    return document.toJS({ reviver: exactly, maxAliasCount: 10_000 });
  } catch (error) {
    throw new Failure(BAD_USAGE, `bad YAML: ${(error as Error).message}`, { where: file });
  }
}
