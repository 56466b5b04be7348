// The fast path for a short message, for which setting up a `Reading` would take as long as decoding it. This path
// allocates only the result. It runs no code of the user's and reports no fault, so whenever it gives up, a `Reading`
// can start afresh.

import { bytesRead, hasStaleShapes, readDocument, readPieces } from "../base/core/decode.ts";
import { smallEngine } from "../base/core/engines.ts";
import { LONGEST_SHORT, loadShort } from "../base/core/load-text.ts";
import { Code, Flags } from "../base/generated/abi.ts";
import type { Input, ParseOptions } from "../definitions/options.ts";
import { applyOptions, Settings, settingsOf } from "../definitions/settings.ts";
import type { Type } from "../definitions/type.ts";
import { buildValue } from "./builders/values.ts";
import { linkerOf } from "./linker.ts";
import { type Plan, planOf } from "./plan/plan.ts";

const DEFAULTS = /* @__PURE__ */ settingsOf(undefined);
let idleSettings: Settings | undefined;

/** Gives the result, or `undefined` if the input needs a `Reading`. */
export function readShort(type: Type, input: Input, options: ParseOptions | undefined): unknown {
  if (!(typeof input === "string" || input instanceof Uint8Array) || input.length > LONGEST_SHORT) return undefined;
  if (options === undefined) return readShortBy(planOf(type, undefined), input, DEFAULTS, 0);
  // The shared settings are taken out while in use, since a getter among the options may parse too.
  const settings = idleSettings ?? new Settings();
  idleSettings = undefined;
  applyOptions(settings, options);
  const value = takesTextAsItIs(settings, input.length)
    ? readShortBy(planOf(type, settings.aliases), input, settings, 0)
    : undefined;
  settings.reset();
  idleSettings = settings;
  return value;
}

/** Whether the options need no preparation of the text. Bytes in another encoding then fail in the core, and are read again. */
function takesTextAsItIs(settings: Settings, length: number): boolean {
  return (
    (settings.encoding ?? settings.skipPrefix) === undefined &&
    (settings.flags & Flags.allowTrailingData) === 0 &&
    3 * length <= settings.maxInputBytes
  );
}

/** Reads a text of at most `LONGEST_SHORT` by `plan`. Gives `undefined` if it needs a `Reading`. */
export function readShortBy(
  plan: Plan,
  text: string | Uint8Array,
  settings: Readonly<Settings>,
  textFlags: number,
): unknown {
  if (plan.isSelfContained === false || settings.ownStrings === true) return undefined;
  const engine = smallEngine();
  const linker = linkerOf(engine);
  const flags = settings.flags | (typeof text === "string" ? Flags.loneSurrogates : textFlags);
  let value: unknown;
  try {
    const code = readDocument(engine, linker.handleOf(plan), loadShort(engine, text), flags, settings);
    if (code === Code.None && !hasStaleShapes(engine)) {
      const build = linker.shortBuild(flags);
      readPieces(engine, build.pieces);
      value = buildValue(build, 0);
    } else if (code === Code.OutOfMemory) linker.drop();
  } catch {
    linker.forgetBuilds();
  }
  engine.scope = undefined;
  return value;
}

/** The length in UTF-8 of what `readShort` has just read. */
export function shortLength(): number {
  return bytesRead(smallEngine());
}
