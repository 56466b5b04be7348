// Decides from the headers how to read a body, or refuses the body unread.

import type { JsonError } from "../../base/errors/json-error.ts";
import { resolveEncoding } from "../../read/input/encodings.ts";
import { availableCodings, type Coding } from "./inflate.ts";
import type { BodyReader } from "./reader.ts";
import { noBody, tooLarge, unsupported } from "./refusals.ts";

export interface Head {
  readonly isRequest: boolean;
  readonly type: string | undefined;
  readonly coding: string | undefined;
  readonly length: string | undefined;
  /** The body comes through a hook's stream, which may have decoded it. */
  readonly mayBeText?: boolean;
}

export interface Framing {
  readonly coding: Coding | undefined;
  /** The charset is `undefined` for UTF-8. */
  readonly charset: string | undefined;
  /** The most bytes to accept before decompression. */
  readonly sentLimit: number;
}

const JSON_MEDIA_TYPE = /^application\/(?:[\w.!#$&^+-]+\+)?json[ \t]*(?:;|$)/i;

/** Matches a whole parameter, so that `charset=` inside another parameter's quotes is skipped. */
const PARAMETER = /;[ \t]*([^\s;="]+)=(?:"((?:[^"\\]|\\.)*)"?|([^;\s]*))/g;

/** `isInflated` means that the runtime may have decompressed the body and left `content-encoding` in place. */
export function framingOf(head: Head, reader: BodyReader, isInflated = false): Framing {
  const { type } = head;
  const { limit, heedsCharset } = reader;
  if (!hasAcceptedType(head)) {
    // An absent body needs no media type. Without a length, only reading shows whether the body is absent.
    if (Number(head.length) > 0 || !(reader.isOptional || type === undefined)) throw wrongMediaType(type);
    return { coding: undefined, charset: undefined, sentLimit: 0 };
  }
  const charset = heedsCharset && type !== "application/json" && type !== undefined ? charsetOf(type) : undefined;
  const coding = head.coding === undefined ? undefined : codingOf(head.coding, isInflated);
  // Compression makes incompressible data slightly larger.
  const sentLimit = coding === undefined ? limit : limit + Math.floor(limit / 1000) + 1024;
  if (Number(head.length) > sentLimit) throw tooLarge(limit);
  return { coding, charset, sentLimit };
}

/** Returns the error for a body that exceeds the `sentLimit` of its framing. */
export function overLimit(head: Head, limit: number): JsonError {
  return hasAcceptedType(head) ? tooLarge(limit) : wrongMediaType(head.type);
}

/** Whether the message has no body, and needs none. An empty body that is labelled JSON is left to the parser. */
export function isAbsent(sent: Uint8Array, head: Head, reader: BodyReader): boolean {
  if (sent.length > 0) return false;
  if (reader.isOptional || hasAcceptedType(head)) return reader.isOptional;
  throw noBody();
}

/** A request must be JSON, since browsers send other types across sites with no preflight. A response need not be. */
function hasAcceptedType({ isRequest, type }: Head): boolean {
  return !isRequest || type === "application/json" || JSON_MEDIA_TYPE.test(type ?? "");
}

function wrongMediaType(type: string | undefined): JsonError {
  return unsupported("expected the media type application/json", type);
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
  if (name === "identity" || name === "") return undefined;
  const codings = availableCodings();
  const coding = codings.find((each) => each === (name === "x-gzip" ? "gzip" : name));
  if (coding !== undefined || isInflated) return coding;
  throw unsupported(`expected the content encoding ${codings.join(", ")} or none`, header);
}
