import type { Issue } from "../base/errors/issue.ts";
import { isStackOverflow } from "../base/errors/stack.ts";
import type { Origins } from "../definitions/equality.ts";
import { OutputBuffer } from "./bytes/output-buffer.ts";
import type { Encoding } from "./encode/encoding.ts";
import { issueUnder, tooDeep } from "./errors.ts";
import type { WriteSettings } from "./options.ts";

/** Appends `value` as minified JSON, or gives `false` and leaves the reason in `out.issue`. */
export type Writer = (out: Output, value: unknown) => boolean;

/** Cycles are looked for only from this depth on, so ordinary data pays nothing for that. */
const WATCHED_DEPTH = 32;

const NO_ISSUE: Issue = { code: "InvalidValue", path: [] };

/** The state of one call that writes. */
export class Output extends OutputBuffer {
  settings: WriteSettings;
  depth = 0;
  issue: Issue = NO_ISSUE;
  /** Set while a union looks for an arm that loses nothing of the value. */
  exact = false;
  /** Set while a union tries an arm without the quotes of `t.quoted`. */
  omitsQuotes = false;
  /** The state of the checks by which a recursive union rules out arms without writing them. */
  encoding: Encoding | undefined = undefined;
  /** How many unions are trying an arm. */
  openUnions = 0;
  /** Caches which arm an inner union picked for each value, while an outer union is trying its arms. */
  verdicts: Map<unknown, Map<unknown, unknown>> | undefined;
  /** What hooks made each value from. It is recorded once a `unique` rule is met. */
  origins: Origins | undefined = undefined;
  /** Whether each value must stay on one line. Only the text of a `t.raw` may have more. */
  isOneLine = false;
  #shallow = 0;
  #ancestors: unknown[] | undefined;

  constructor(settings: WriteSettings) {
    super();
    this.settings = settings;
    this.#shallow = Math.min(WATCHED_DEPTH - 1, settings.maxDepth);
  }

  /** Makes it ready for another call, and lets go of the last one's values. */
  restart(settings: WriteSettings): void {
    this.settings = settings;
    this.#shallow = Math.min(WATCHED_DEPTH - 1, settings.maxDepth);
    this.#ancestors = undefined;
    this.origins = undefined;
    this.issue = NO_ISSUE;
    this.clear();
  }

  /** Writes all of `value` or nothing, even if a getter throws. */
  attempt(write: Writer, value: unknown): boolean {
    const { at, depth, exact, openUnions } = this;
    let written = false;
    try {
      written = write(this, value);
      return written;
    } catch (error) {
      // A type with many wrappers a level can fill the call stack before it reaches maxDepth.
      if (this.depth < WATCHED_DEPTH || !isStackOverflow(error)) throw error;
      return this.fail(tooDeep("nested too deep for the call stack"));
    } finally {
      if (!written)
        Object.assign(this, { at, depth, exact, openUnions, verdicts: openUnions > 0 ? this.verdicts : undefined });
      if (depth === 0 && openUnions === 0) this.origins = undefined;
      if (openUnions === 0) this.encoding = undefined;
    }
  }

  /** Goes down into an array or object. Its members each start with a comma, and `close` ends it. */
  enter(holder: unknown): boolean {
    return ++this.depth <= this.#shallow || this.#enterDeep(holder);
  }

  /** Brent's search for a cycle: each holder is compared with its ancestor at the last power of two. */
  #enterDeep(holder: unknown): boolean {
    const { depth, settings } = this;
    this.#ancestors ??= [];
    this.#ancestors[depth] = holder;
    const mark = 1 << (31 - Math.clz32(depth));
    const repeats = holder !== undefined && depth > mark && this.#ancestors[mark] === holder;
    if (depth <= settings.maxDepth && !repeats) return true;
    return this.fail(tooDeep(`nested more than ${settings.maxDepth} deep. Raise maxDepth to allow it`, holder));
  }

  /** Turns the first member's comma, at `start`, into the bracket `open`, and adds its partner. */
  close(start: number, open: number): true {
    this.reserve(2);
    if (this.at === start) this.at++;
    this.bytes[start] = open;
    this.bytes[this.at++] = open + 2;
    this.depth--;
    return true;
  }

  fail(issue: Issue): false {
    this.issue = issue;
    return false;
  }

  mismatch(expected: string, value: unknown, advice?: string): false {
    return this.fail({ code: "InvalidValue", path: [], expected, value, advice });
  }

  unwritable(detail: string): false {
    return this.fail({ code: "InvalidValue", path: [], detail });
  }

  hookThrew(cause: unknown): false {
    if (this.depth >= WATCHED_DEPTH && isStackOverflow(cause)) throw cause;
    return this.fail({ code: "HookFailed", path: [], cause });
  }

  /** Puts `original` in the place of what a hook `made` of it, since a new value each time would hide a cycle. */
  madeFrom(made: unknown, original: unknown): false {
    const { code, path, value } = this.issue;
    if (code !== "TooDeep" || path.length === 0 || typeof original !== "object") return false;
    const [holder, ...inner] = value as unknown[];
    return holder === made && this.fail({ ...this.issue, value: [original, ...inner] });
  }

  /** Passes a member's issue up, with its key. */
  under(key: string | number, holder: unknown): false {
    return this.fail(issueUnder(this.issue, key, holder));
  }
}
