// The options of a parse that say what its text means carry over to the unpacking of its lazy values.

import { Flags } from "../base/generated/abi.ts";
import { type Settings, settingsOf } from "../definitions/settings.ts";

/** Adds the settings that a value was `parsed` with to the `fresh` ones of a call, whose own options win. */
export function inherit(fresh: Readonly<Settings>, parsed: Readonly<Settings>): Readonly<Settings> {
  const defaults = settingsOf(undefined);
  if (parsed === defaults) return fresh;
  const settings: Settings = fresh === defaults ? settingsOf({}) : fresh;
  const own = settings.options;
  if (own.duplicateFieldBehavior === undefined) settings.flags |= parsed.flags & (Flags.useFirst | Flags.useLast);
  if (own.numbers === undefined)
    settings.flags |= parsed.flags & (Flags.numbersAsDoubles | Flags.numbersAsStrings | Flags.losslessNumbers);
  if (own.looseEmpty === undefined) settings.flags |= parsed.flags & Flags.looseEmpty;
  if (own.ignoreKeyCase === undefined) settings.flags |= parsed.flags & Flags.ignoreKeyCase;
  if (own.nonFiniteNumbers === undefined) settings.flags |= parsed.flags & Flags.nonFiniteNumbers;
  if (own.controlCharacters === undefined) settings.flags |= parsed.flags & Flags.controlCharacters;
  if (own.nullAsMissing === undefined) settings.flags |= parsed.flags & Flags.nullAsMissing;
  if (own.ownStrings === undefined) settings.ownStrings = parsed.ownStrings;
  if (own.allErrors === undefined) settings.maxIssues = parsed.maxIssues;
  if (own.maxDepth === undefined) settings.maxDepth = parsed.maxDepth;
  if (own.maxValueLen === undefined) settings.maxValueLen = parsed.maxValueLen;
  if (own.maxInputBytes === undefined) settings.maxInputBytes = parsed.maxInputBytes;
  return settings;
}
