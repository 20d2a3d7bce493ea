import { tokenize } from "./scanner";
import { SqlTextError, startsWith } from "./tokens";

/** Why this text cannot stand as one expression in a column list, if it cannot. Flink judges the rest. */
export function expressionProblem(text: string): string | undefined {
  try {
    const tokens = tokenize(text);
    const open: string[] = [];
    for (const [at, { kind, value }] of tokens.entries()) {
      if (kind !== "symbol") continue;
      if (value === ";" || (value === "," && open.length === 0)) return `Expected one expression, found "${value}".`;
      if (value === "(" || value === "[") open.push(value === "(" ? ")" : "]");
      if ((value === ")" || value === "]") && !startsWith(tokens, at, open.pop() ?? "")) {
        return `This "${value}" closes nothing.`;
      }
    }
    if (open.length > 0) return `A "${open.at(-1)}" is missing.`;
    return tokens.length === 0 ? "Expected an expression, found only a comment." : undefined;
  } catch (error) {
    if (error instanceof SqlTextError) return error.message;
    throw error;
  }
}

/** Without a trailing comment, which would swallow the comma after it. */
export function trimExpression(text: string): string {
  const tokens = tokenize(text);
  return text.slice(tokens[0]?.start, tokens.at(-1)?.end);
}
