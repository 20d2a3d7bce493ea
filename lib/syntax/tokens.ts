export interface Token {
  /** A `word` may hold placeholders. `raw` is an unquoted key, value or path, as the SQL client takes them. */
  readonly kind: "word" | "name" | "string" | "number" | "hint" | "symbol" | "raw";
  /** A quoted name's or string's content, a hint's inside, or the text itself. */
  readonly value: string;
  /** A word in upper case, or a symbol. Empty for the other kinds, which are never keywords. */
  readonly key: string;
  readonly start: number;
  readonly end: number;
  /** The tokens inside a hint. */
  readonly inner?: readonly Token[];
}

/** SQL that cannot be used, with the offset of the cause. */
export class SqlTextError extends Error {
  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message);
  }
}

/** Both count from 1. A tab is one column. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** The offset at which each line starts. */
export function lineStarts(text: string): number[] {
  const starts = [text.startsWith("\uFEFF") ? 1 : 0];
  for (const lineEnd = /\r\n?|\n/g; lineEnd.test(text);) starts.push(lineEnd.lastIndex);
  return starts;
}

/** Reads the text once, and then finds any offset's position by bisection. */
export function positionsIn(text: string): (offset: number) => Position {
  const starts = lineStarts(text);
  return (offset) => {
    let low = 0;
    for (let high = starts.length; high - low > 1;) {
      const middle = (low + high) >>> 1;
      if (starts[middle]! <= offset) low = middle;
      else high = middle;
    }
    return { line: low + 1, column: Math.max(offset - starts[low]!, 0) + 1 };
  };
}

export function positionOf(text: string, offset: number): Position {
  return positionsIn(text)(offset);
}

/** Whether the tokens from `at` on are these keywords or symbols. */
export function startsWith(tokens: readonly Token[], at: number, ...words: string[]): boolean {
  return words.every((word, index) => tokens[at + index]?.key === word);
}

/** Whether a name has a `${...}` in it, for a template to fill in. */
export function hasPlaceholder(name: string): boolean {
  return name.includes("${");
}
