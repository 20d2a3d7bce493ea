/** Tells syntax that is valid, and that the parser leaves alone, from a mistake. */
import { hasPlaceholder, startsWith, type Token } from "../tokens";

/** Each by its first two tokens. */
const CLAUSES = ["PIVOT (", "UNPIVOT (", "UNPIVOT INCLUDE", "UNPIVOT EXCLUDE"].map((clause) => clause.split(" "));

/** A template may put any SQL in the place of its placeholder. */
function isTemplate(token: Token | undefined): boolean {
  return token?.kind === "word" && hasPlaceholder(token.value);
}

function isOtherObject(tokens: readonly Token[]): boolean {
  const at = tokens[1]?.key === "TEMPORARY" ? 2 : 1;
  return startsWith(tokens, at, "MATERIALIZED", "TABLE") || startsWith(tokens, at, "MODEL");
}

/** A field inside a column, in `ALTER TABLE` or among the columns that an `INSERT` names. */
function isNestedField(read: readonly Token[], next: Token | undefined): boolean {
  const hasQuery = read.some(({ key }) => key === "SELECT" || key === "VALUES");
  return next?.key === "." && !hasQuery && (startsWith(read, 0, "ALTER", "TABLE") || startsWith(read, 0, "INSERT"));
}

/** @param offset Where reading stopped. */
export function isKnownSyntax(statement: readonly Token[], offset: number): boolean {
  const tokens = statement.flatMap((token) => token.inner ?? token);
  const read = tokens.filter(({ start }) => start < offset);
  const next = tokens[read.length];
  return (
    isOtherObject(tokens) ||
    isNestedField(read, next) ||
    [read.at(-1), next].some(isTemplate) ||
    tokens.some((_, at) => at <= read.length && CLAUSES.some((clause) => startsWith(tokens, at, ...clause)))
  );
}
