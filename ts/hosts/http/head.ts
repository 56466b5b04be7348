// What the headers say of a body, and whether it is worth reading.

import { resolveEncoding } from "../../read/input/encodings.ts";
import { noBody, tooLarge, unsupported } from "./refusals.ts";

export type Coding = "gzip" | "deflate";

/** The headers that bear on a body. */
export interface Head {
  readonly isRequest: boolean;
  readonly type: string | undefined;
  readonly coding: string | undefined;
  readonly length: string | undefined;
  readonly hasBody: boolean;
}

/** How to read a body. */
export interface Framing {
  readonly coding: Coding | undefined;
  /** `undefined` for UTF-8. */
  readonly charset: string | undefined;
  /** The most bytes as they are sent. */
  readonly sentLimit: number;
}

export const JSON_MEDIA_TYPE = /^application\/(?:[\w.!#$&^+-]+\+)?json[ \t]*(?:;|$)/i;

/** Each parameter is taken whole, so that `charset=` within another's quotes is passed over. */
const PARAMETER = /;[ \t]*([^\s;="]+)=(?:"((?:[^"\\]|\\.)*)"?|([^;\s]*))/g;

const CODINGS = new Map<string, Coding>([
  ["gzip", "gzip"],
  ["x-gzip", "gzip"],
  ["deflate", "deflate"],
]);

/** `isInflated`: the runtime may have undone the content coding, and left its header. */
export function framingOf(head: Head, limit: number, heedsCharset: boolean, isInflated = false): Framing {
  const { type } = head;
  const isUsual = type === "application/json";
  if (head.isRequest) checkMediaType(head);
  const charset = heedsCharset && !isUsual && type !== undefined ? charsetOf(type) : undefined;
  const coding = head.coding === undefined ? undefined : codingOf(head.coding, isInflated);
  // What does not compress grows a little.
  const sentLimit = coding === undefined ? limit : limit + Math.floor(limit / 1000) + 1024;
  if (Number(head.length) > sentLimit) throw tooLarge(limit);
  return { coding, charset, sentLimit };
}

/** Of a request, since a browser sends other types across sites without asking. A response may have any. */
export function checkMediaType({ type, hasBody }: Head): void {
  if (type === "application/json" || JSON_MEDIA_TYPE.test(type ?? "")) return;
  throw type === undefined && !hasBody ? noBody() : unsupported("expected the media type application/json", type);
}

function charsetOf(type: string): string | undefined {
  const parameter = [...type.matchAll(PARAMETER)].find(([, name]) => name.toLowerCase() === "charset");
  const label = parameter?.[2] ?? parameter?.[3];
  if (label === undefined || /^utf-?8$/i.test(label)) return undefined;
  try {
    resolveEncoding(label, new Uint8Array());
    return label;
  } catch {
    throw unsupported("expected a known charset, such as utf-8", label);
  }
}

function codingOf(header: string, isInflated: boolean): Coding | undefined {
  const name = header.trim().toLowerCase();
  const coding = CODINGS.get(name);
  if (coding !== undefined || isInflated || name === "identity" || name === "") return coding;
  throw unsupported("expected the content encoding gzip or deflate, or none", header);
}
