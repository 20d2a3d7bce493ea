/** A tolerant parser of Flink SQL. What it cannot read it marks as unanalysed, and goes on with the next statement. */
import type { Comment, Expression, Identifier, Statement } from "../tree";
import { sizeProblem } from "../decode";
import { Scanner, tokenize } from "../scanner";
import { SqlTextError, startsWith, type Token } from "../tokens";
import { type Cursor, Unreadable } from "./cursor";
import type { Parser } from "./parser";
import { otherStatement, unanalysed } from "./salvage";
import { SqlParser } from "./sql-parser";
import { statement } from "./statements";

export interface ParsedSql {
  /** What all offsets refer to. */
  readonly text: string;
  readonly syntax: readonly Statement[];
  readonly comments: readonly Comment[];
  readonly reservedNames: ReadonlyMap<Statement, readonly Identifier[]>;
}

/** Called for each statement. `wrapper` has the tokens before it that leave no node, such as `EXECUTE`. */
export type Visitor = (statement: Statement, tokens: readonly Token[], wrapper: readonly Token[]) => void;

function opensSet(tokens: readonly Token[], at: number): boolean {
  return startsWith(tokens, at, "STATEMENT", "SET", "BEGIN") || startsWith(tokens, at, "BEGIN", "STATEMENT", "SET");
}

/** How many tokens only say that what follows is to be run. */
function executionPrefix(tokens: readonly Token[]): number {
  if (startsWith(tokens, 0, "COMPILE", "AND", "EXECUTE", "PLAN") && startsWith(tokens, 5, "FOR")) return 6;
  return startsWith(tokens, 0, "EXECUTE") && !startsWith(tokens, 1, "PLAN") ? 1 : 0;
}

function reservedIn({ reservedNames }: Cursor): Identifier[] {
  return [...reservedNames].map(({ value, start, end }) => ({ kind: "identifier", name: value, start, end }));
}

function read(parser: Parser, statementSet: number | undefined): Statement {
  try {
    return statement(parser, statementSet);
  } catch (error) {
    if (error instanceof Unreadable) return unanalysed(parser.tokens, error, statementSet);
    throw error;
  }
}

/** `EXPLAIN STATEMENT SET BEGIN ...; END` is one statement, whose inserts do not run. */
function takeExplainedSet(tokens: Token[], scanner: Scanner): boolean {
  const explains = tokens[0]!.key === "EXPLAIN" || startsWith(tokens, 0, "COMPILE", "PLAN");
  if (!explains || !tokens.some((_, at) => startsWith(tokens, at, "STATEMENT", "SET", "BEGIN"))) return false;
  for (let more; (more = scanner.statement());) {
    for (const token of more) tokens.push(token);
    if (more[0]!.key === "END") break;
  }
  return true;
}

/**
 * Reads any script, in time that grows in step with its length.
 *
 * @throws SqlTextError for a slip that hides what was meant (an open quote, full-width punctuation, a missing comma
 * between options, whitespace in an option's key), and for text past the limits on size and nesting
 */
export function parseSql(text: string, visit?: Visitor): ParsedSql {
  const problem = sizeProblem(text.length);
  if (problem) throw new SqlTextError(problem, 0);
  const scanner = new Scanner(text);
  const syntax: Statement[] = [];
  const reservedNames = new Map<Statement, Identifier[]>();
  let sets = 0;
  let statementSet: number | undefined;
  for (let all; (all = scanner.statement());) {
    const explained = takeExplainedSet(all, scanner);
    let skipped = executionPrefix(all);
    if (opensSet(all, skipped)) [skipped, statementSet] = [skipped + 3, sets++];
    else if (all[0]!.key === "END") [skipped, statementSet] = [1, undefined];
    const tokens = skipped > 0 ? all.slice(skipped) : all;
    if (tokens.length === 0) continue;
    const parser = new SqlParser(tokens);
    const found = explained ? otherStatement(parser) : read(parser, statementSet);
    // In a statement that could not be read, these may be keywords that were mistaken for names, so they are not kept.
    if (parser.reservedNames.size > 0 && found.kind !== "unanalysed") reservedNames.set(found, reservedIn(parser));
    if (found.kind === "set" && found.option.key === "table.sql-dialect") {
      scanner.hive = found.option.value.toLowerCase() === "hive";
    }
    if (found.kind === "reset" && (found.key ?? "table.sql-dialect") === "table.sql-dialect") scanner.hive = false;
    syntax.push(found);
    visit?.(found, tokens, all.slice(0, skipped));
  }
  return { text, syntax, comments: scanner.comments, reservedNames };
}

export interface ReadExpression {
  /** Either this, or the reason why it cannot be read. */
  readonly expression?: Expression;
  readonly reason?: string;
  readonly reservedNames: readonly Identifier[];
}

/** One expression, such as a computed column's. */
export function readExpression(text: string): ReadExpression {
  try {
    const parser = new SqlParser(tokenize(text), text.length);
    const found = parser.expression();
    if (!parser.done) parser.fail("the end of the expression");
    return { expression: found, reservedNames: reservedIn(parser) };
  } catch (error) {
    if (error instanceof Unreadable || error instanceof SqlTextError)
      return { reason: error.message, reservedNames: [] };
    throw error;
  }
}

/** Undefined when it cannot be read. */
export function parseExpression(text: string): Expression | undefined {
  return readExpression(text).expression;
}
