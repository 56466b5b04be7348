// What each file in scenarios/ exports by default. Nothing here needs Node, so a scenario can run in a browser too.

export const CORPUS = [
  "canada",
  "citm_catalog",
  "demo",
  "github_events",
  "gsoc-2018",
  "instruments",
  "random",
  "twitter",
];

export interface Host {
  /** A file of the public test data or of a package, such as `corpus/twitter.json`. */
  readData(path: string): Promise<Uint8Array>;
}

/** Starts the message of the error for a file that is not there. The benchmark then leaves that case out. */
export const MISSING_DATA = "There is no ";

export interface RaceSetup {
  /** The size of what one call reads or writes. */
  readonly bytes: number;
  /** A contender that returns a promise is awaited. */
  readonly contenders: Readonly<Record<string, () => unknown>>;
  /** Throws unless the results, by contender, agree. It runs before anything is timed. */
  check(results: Readonly<Record<string, unknown>>): void;
}

/** How many times as fast `subject` is as `reference`, or as the fastest of several. */
export interface Ratio {
  readonly subject: string;
  readonly reference: string | readonly string[];
  /** For the geometric mean over the cases. */
  readonly target?: number;
  /** For the worst case. */
  readonly floor?: number;
  /** Those two are for Node 20. These are for the other runtimes. */
  readonly targetElsewhere?: number;
  readonly floorElsewhere?: number;
}

interface Cases {
  readonly title: string;
  /** Each runs in a process of its own. */
  readonly cases: readonly string[];
  /** It reads files of the packages in scripts/bench/packages, which are installed at first use. */
  readonly needsPackages?: true;
}

/** Contenders that alternate in short rounds. */
export interface Race extends Cases {
  readonly ratios: readonly Ratio[];
  prepare(name: string, host: Host): Promise<RaceSetup>;
}

/** Any other measurement, such as of memory: each case gives one row of a table, and throws on a wrong result. */
export interface Probe extends Cases {
  measure(name: string, host: Host): Promise<Readonly<Record<string, string | number>>>;
}

export type Scenario = Race | Probe;

/** Throws unless two results are the same JSON, in any order of keys. A bigint counts as the double nearest to it. */
export function checkSame(actual: unknown, expected: unknown, where = "$"): void {
  if (typeof actual !== "object" || typeof expected !== "object" || actual === null || expected === null) {
    const [a, b] = typeof actual === typeof expected ? [actual, expected] : [actual, expected].map(rounded);
    if (a !== b) throw new Error(`The results differ at ${where}`);
    return;
  }
  const keys = Object.keys(expected);
  if (Array.isArray(actual) !== Array.isArray(expected) || keys.length !== Object.keys(actual).length) {
    throw new Error(`The results differ in shape at ${where}`);
  }
  for (const key of keys) checkSame(Reflect.get(actual, key), Reflect.get(expected, key), `${where}.${key}`);
}

function rounded(value: unknown): unknown {
  return typeof value === "bigint" ? Number(value) : value;
}

export function checkAllSame(results: Readonly<Record<string, unknown>>): void {
  const [[, expected], ...others] = Object.entries(results);
  for (const [name, actual] of others) checkSame(actual, expected, `${name}: $`);
}

/** A file of the corpus, as bytes and as a string that is already decoded. */
export async function corpusFile(host: Host, name: string): Promise<{ bytes: Uint8Array; text: string }> {
  const bytes = await host.readData(`corpus/${name}.json`);
  return { bytes, text: new TextDecoder().decode(bytes) };
}
