import { JsonError, parseFromSlice, t, type Value } from "zigjson";
import { query, queryPaths } from "zigjson/jsonpath";
import { checkSame, type Probe } from "../scenario.ts";
import { median } from "../timing.ts";

const COUNT = 10_000;
const RUNS = 5;
/** For ten times the size. A quadratic walk takes a hundred times as long. */
const WORST_GROWTH = 40;

const countOf = <T>(items: Iterable<T>, holds: (item: T) => boolean): number => [...items].filter(holds).length;

function refuses(value: Value): boolean {
  try {
    value.unpack(t.string);
    return false;
  } catch (error) {
    return error instanceof JsonError;
  }
}

/** Each visits every child of a container, and returns how many there were. */
const WALKS: Readonly<Record<string, (list: Value, table: Value) => number>> = {
  "index(i)": (list) => countOf(Array(list.length).keys(), (index) => list.index(index).kind === "array"),
  "get(key)": (_, table) => countOf(table.keys(), (key) => table.get(key).kind === "array"),
  iteration: (list) => countOf(list, (element) => element.length === 1),
  "entries()": (_, table) => countOf(table.entries(), ([, member]) => member.length === 1),
  "unpack each": (list) => countOf(list, (element) => element.index(0).unpack(t.u32) >= 0),
  "catch an error at each": (_, table) => countOf(table.entries(), ([, member]) => refuses(member)),
  queryPaths: (_, table) => queryPaths(table, "$.*[0]").length,
  "a filter that uses $": (list) => query(list, "$[?@[0] < count($[*])]").length,
};

function time(walk: string, count: number): number {
  const indexes = [...Array(count).keys()];
  const text = `[[${indexes.map((index) => `[${index}]`)}],{${indexes.map((index) => `"key${index}":[${index}]`)}}]`;
  const times = Array.from({ length: RUNS }, () => {
    const parsed = parseFromSlice(t.value, text);
    const start = performance.now();
    checkSame(WALKS[walk](parsed.value.index(0), parsed.value.index(1)), count);
    const took = performance.now() - start;
    parsed.deinit();
    return took;
  });
  return median(times);
}

export default {
  title: "walking large lazy containers, at one and ten times the size",
  cases: Object.keys(WALKS),
  async measure(name) {
    time(name, COUNT);
    const [small, large] = [time(name, COUNT), time(name, 10 * COUNT)];
    if (large > WORST_GROWTH * small) throw new Error(`${name} is not linear: ${small} ms, then ${large} ms`);
    return { "ns a child": Math.round((1e6 * large) / (10 * COUNT)), "time at 10x": (large / small).toFixed(1) };
  },
} satisfies Probe;
