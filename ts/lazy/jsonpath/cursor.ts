/** Groups nest at most this deep in a query or a pattern, which bounds the recursion over both. */
export const MAX_NESTING = 128;

/** A place in the text of a query or a pattern. */
export class Cursor {
  readonly text: string;
  at = 0;

  constructor(text: string) {
    this.text = text;
  }

  get isAtEnd(): boolean {
    return this.at === this.text.length;
  }

  sees(token: string): boolean {
    return this.text.startsWith(token, this.at);
  }

  /** Passes `token` if it comes next. */
  take(token: string): boolean {
    const isNext = this.sees(token);
    if (isNext) this.at += token.length;
    return isNext;
  }

  /** Passes what the sticky `pattern` matches here, and returns it. */
  match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0];
    this.at += found?.length ?? 0;
    return found;
  }
}
