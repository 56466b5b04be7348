// One round: a random type and options, and documents for them. All of it follows from the round's seed.

import assert from "node:assert/strict";
import { Arena, configure, memoryStats, type ParseOptions } from "zigjson";
import { seededRandom } from "../../test/support/random.ts";
import { warmUp } from "../../ts/base/dynamic-code.ts";
import { pace } from "../../ts/read/builders/shapes.ts";
import { judgeChunks, judgePartials } from "./chunks.ts";
import { judgeLarge, judgeLazyWalk, judgeScanner, judgeSyntax, judgeType, type Trial } from "./judges.ts";
import type { Random } from "./model.ts";
import { ALIASED_FIELD, CALL_ALIASES } from "./structs.ts";
import { Texts } from "./texts.ts";
import { randomModel } from "./types.ts";
import { judgeDecode, judgeIs } from "./values.ts";
import { coldOutcomes, judgeWarm } from "./warmth.ts";

/** Enough for builders and guesses to specialize. */
const DOCUMENTS = 24;
/** Of the rounds. The others go on with all that the core has learnt. */
const COLD_SHARE = 0.03;

function randomOptions(random: Random): ParseOptions {
  return {
    ignoreUnknownFields: random.chance(0.4),
    duplicateFieldBehavior: random.pick(["error", "useFirst", "useLast"] as const),
    numbers: random.pick(["exact", "exact", "double", "string", "lossless"] as const),
    numbersFromStrings: random.chance(0.2),
    nonFiniteNumbers: random.chance(0.2),
    jsonc: random.chance(0.15),
    looseEmpty: random.chance(0.2),
    ignoreKeyCase: random.chance(0.2),
    nullAsMissing: random.chance(0.2),
    invalidUtf8: random.chance(0.2) ? "replace" : undefined,
    ownStrings: random.chance(0.1),
  };
}

/** Options that mean something else in a stream. */
function randomBounds(random: Random): ParseOptions {
  return {
    allowTrailingData: random.chance(0.1),
    skipPrefix: random.chance(0.1) ? random.pick([")]}'\n", "for(;;);", "é"]) : undefined,
    maxDepth: random.chance(0.05) ? random.below(5) : undefined,
    maxValueLen: random.chance(0.05) ? 1 + random.below(40) : undefined,
  };
}

function trialOf(text: string, options: ParseOptions, random: Random): Trial {
  const { skipPrefix = "" } = options;
  const whole = (random.chance(0.7) ? skipPrefix : "") + text;
  // A byte-order mark is one only at the very start.
  const skipped = (all: string) =>
    skipPrefix !== "" && all.startsWith(skipPrefix) ? ` ${all.slice(skipPrefix.length)}` : all;
  if (random.chance(0.4)) return { input: whole, text: skipped(whole), options };
  const input = Buffer.from(whole);
  if (!options.allowTrailingData && random.chance(options.invalidUtf8 ? 0.3 : 0.05))
    input[random.below(input.length)] = random.below(256);
  const decoded = input.toString();
  // Without the label, a stray NUL at the start would make the text UTF-16.
  return {
    input,
    text: options.invalidUtf8 || input.equals(Buffer.from(decoded)) ? skipped(decoded) : undefined,
    options: { ...options, encoding: "utf-8" },
  };
}

/** Counts in `tally` what became of each document. Throws at a find. `isLarge` adds an input over 1 MiB. */
export async function runRound(seed: number, tally: Map<string, number>, isLarge = false): Promise<void> {
  const random = seededRandom(seed);
  const codegen = random.chance(0.5);
  configure({ codegen });
  Object.assign(pace, {
    membersPerReview: 1,
    fewestUsesPerReview: 1 + random.below(6),
    mostReviewsBetween: random.pick([0, Number.POSITIVE_INFINITY]),
    reviewsBeforeFusing: 1 + random.below(4),
    watchedUses: random.below(4),
  });
  warmUp.values = 1 + random.below(30);
  const texts = new Texts(random);
  const model = randomModel(texts, 1 + random.below(3));
  const fieldAliases = model.name.includes(ALIASED_FIELD) && random.chance(0.4) ? CALL_ALIASES : undefined;
  const options = { ...randomOptions(random), fieldAliases };
  texts.habits = options;
  const documents = Array.from({ length: DOCUMENTS }, () => {
    const text = random.chance(0.05) ? texts.any(3) : model.sample(3);
    return random.chance(0.6) ? text : texts.mutate(random.chance(0.7) ? text : texts.mutate(text));
  });
  const trials = documents.map((text) => trialOf(text, { ...options, ...randomBounds(random) }, random));
  const listing = trials.map((trial) => ({ ...trial, options: { ...trial.options, allErrors: random.chance(0.3) } }));
  const cold = random.chance(COLD_SHARE) ? coldOutcomes(model, listing) : [];
  const arena = new Arena();
  let latest: unknown;
  try {
    for (const trial of trials) {
      latest = trial;
      const outcome = judgeType(model, trial);
      tally.set(outcome, (tally.get(outcome) ?? 0) + 1);
      // The core learns keys at their second sight, and uses them from the third.
      for (let again = random.below(4); again > 1; again--) judgeType(model, trial);
      judgeSyntax(trial);
      judgeScanner(trial);
      if (random.chance(0.3)) judgeLazyWalk(trial, arena, random);
      if (random.chance(0.3)) {
        latest = { ...trial, options: { ...trial.options, allErrors: random.chance(0.3) } };
        await judgePartials(model, latest as Trial, random);
      }
    }
    for (const [index, text] of documents.entries()) {
      latest = listing[index].options;
      const decoded = judgeDecode(model.type, text, listing[index].options);
      if (decoded !== undefined) judgeIs(model.type, decoded.value, random);
      tally.set("decoded", (tally.get("decoded") ?? 0) + Number(decoded !== undefined));
    }
    for (const [index, outcome] of cold.entries()) {
      latest = listing[index];
      judgeWarm(model, listing[index], outcome);
      tally.set("compared cold", (tally.get("compared cold") ?? 0) + 1);
    }
    latest = { documents, options };
    if (isLarge) judgeLarge(model, documents, options, random);
    if (random.chance(0.3))
      await judgeChunks(model.type, documents, { ...options, allErrors: random.chance(0.3) }, random);
  } catch (cause) {
    const facts = JSON.stringify(latest, (key, value) => (key === "input" ? typeof value : value));
    throw new Error(`A find, with codegen ${codegen ? "on" : "off"}\n${model.name}\n${facts}`, { cause });
  } finally {
    arena.deinit();
  }
  assert.equal(memoryStats().liveArenas, 0, "An arena leaked");
}
