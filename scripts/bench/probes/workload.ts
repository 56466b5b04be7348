// What the probes of scale and memory share.

import { memoryStats, type ParseOptions, parseFromSlice, safeParse, type Type, t } from "zigjson";
import { median } from "../timing.ts";

export const MB = 2 ** 20;

export interface Workload {
  readonly type: Type;
  readonly options?: ParseOptions;
  /** Its documents do not fit the type, and the time is that of listing why. */
  readonly isRefused?: true;
  /** A document of about `size` bytes. */
  make(size: number): Uint8Array;
}

export const encode = (text: string): Uint8Array => new TextEncoder().encode(text);

/** `unit` as often as fits, between `head` and `tail`, made with no garbage that would count as a peak. */
export function repeated(size: number, head: string, unit: string, tail: string): Uint8Array {
  const [first, middle, last] = [head, unit, tail].map(encode);
  const end = first.length + Math.ceil(size / middle.length) * middle.length;
  const bytes = new Uint8Array(end + last.length);
  bytes.set(first);
  for (let at = first.length; at < end; at += middle.length) bytes.set(middle, at);
  bytes.set(last, end);
  return bytes;
}

export function arrayOf(element: string): Workload["make"] {
  return (size) => repeated(size, "[", `${element},`, `${element}]`);
}

/** The median of several calls, each after a collection. */
export function nanosecondsPerByte(bytes: number, call: () => unknown, calls: number): number {
  const times = Array.from({ length: calls }, () => {
    globalThis.gc?.();
    const start = performance.now();
    call();
    return performance.now() - start;
  });
  return (median(times) * 1e6) / bytes;
}

export function timeOf({ type, options, isRefused }: Workload, input: Uint8Array, calls: number): number {
  const list = (): void => {
    if (safeParse(type, input, options).error?.issues.length !== 100) throw new Error("A wrong result");
  };
  return nanosecondsPerByte(
    input.length,
    isRefused ? list : () => parseFromSlice(type, input, options).deinit(),
    calls,
  );
}

/** Linear memory never shrinks during a call, so a hook at its end sees the peak. */
export function peakLinearBytes({ type, options, isRefused }: Workload, input: Uint8Array): number {
  if (isRefused) return safeParse(type, input, options).ok ? 0 : memoryStats().linearMemoryBytes;
  const watched = t.custom(type, { parse: () => memoryStats().linearMemoryBytes });
  const parsed = parseFromSlice(watched, input, options);
  parsed.deinit();
  return parsed.value;
}

export const rounded = (value: number): string => value.toFixed(value < 10 ? 2 : 1);
