import { tokenize } from "./scanner";
import { startsWith, type Token } from "./tokens";

/** Bounded, since a longer match could overflow the stack of the regular expression engine. */
const PIECE = /[\p{L}\p{N}_$]{1,10000}|\S/gu;

const isBare = ({ kind }: Token): boolean => kind !== "string" && kind !== "name" && kind !== "hint";

/**
 * Cuts tokens into whole words and single symbols, so that `1.5` and `<=` are three and two pieces. Jobs' fingerprints
 * are hashed from these pieces and users store them, so this cut must not change.
 */
function pieces(tokens: readonly Token[]): Token[] {
  const found: Token[] = [];
  for (let at = 0; at < tokens.length;) {
    const first = tokens[at++]!;
    let run = first.value;
    while (isBare(first) && tokens[at]?.start === tokens[at - 1]!.end && isBare(tokens[at]!))
      run += tokens[at++]!.value;
    if (!isBare(first) || (run === first.value && (run.length === 1 || !/\W/.test(run)))) found.push(first);
    else for (const value of run.match(PIECE) ?? []) found.push({ ...first, value, key: value.toUpperCase() });
  }
  return found;
}

function tokenShape({ kind, value, inner }: Token): string[] {
  if (inner) return /^\s*OPTIONS\b/i.test(value) ? [] : [`/*+${shapeOf(inner)}*/`];
  // Flink's names are case-sensitive, but two that differ only in case are too rare to hold keywords to their case.
  return [kind === "string" ? JSON.stringify(value) : value.toUpperCase()];
}

/** The positions of a definition's comments, and of its options but for the connector. */
function incidental(tokens: readonly Token[]): Set<number> {
  const found = new Set<number>();
  if (!startsWith(tokens, 0, "CREATE")) return found;
  const isString = (at: number): boolean => tokens[at]?.kind === "string";
  tokens.forEach((_, start) => {
    if (startsWith(tokens, start, "COMMENT") && isString(start + 1)) found.add(start).add(start + 1);
    if (!startsWith(tokens, start, "WITH", "(")) return;
    // Each option is a key, "=", a value, and the comma or bracket after it.
    for (let at = start + 2; isString(at) && isString(at + 2); at += 4) {
      found
        .add(at)
        .add(at + 1)
        .add(at + 3);
      if (tokens[at]!.value !== "connector") found.add(at + 2);
    }
  });
  return found;
}

/**
 * A statement without what has no bearing on its savepoint: layout, quoting, letter case, comments and connector
 * options.
 */
export function shapeOf(tokens: readonly Token[]): string {
  const cut = pieces(tokens);
  const dropped = incidental(cut);
  return cut.flatMap((token, at) => (dropped.has(at) ? [] : tokenShape(token))).join(" ");
}

export function normalizeSql(text: string): string {
  return shapeOf(tokenize(text));
}
