/** Expressions, wherever they stand: in a query, a view or a computed column. */
import { FLINK } from "../../model/options/flink-keys";
import { HUDI } from "../../model/hudi/keys";
import type { Job } from "../../model/workloads/job";
import { read } from "../../model/options/options";
import { perJob } from "../../model/workloads/per-job";
import type { Expression, SyntaxNode } from "../../syntax/tree";
import { nodesOf, walk } from "../../syntax/tree/walk";
import { analyse, isNullLiteral, lineageOf, type Value } from "../../sql/analysis";
import { isAggregate, isBuiltIn } from "../../sql/analysis/functions";
import { expressionOf } from "../../sql/analysis/tables";
import { tokenize } from "../../syntax/scanner";
import { SqlTextError, type Token } from "../../syntax/tokens";
import type { Rule, Verdict, Verdicts } from "../engine/rule";

const MAX_FUNCTION_DEPTH = 6;

interface Placed {
  readonly node: SyntaxNode;
  readonly place: Pick<Verdict, "at" | "table">;
}

const JUDGED = new Set<SyntaxNode["kind"]>(["call", "cast", "case", "operation"]);

/**
 * The job's expressions. Computed columns are taken from the tables and not from the SQL text, so that those of components
 * are included, and one that `LIKE` copies is reported once.
 */
const nodesIn = perJob((job): Placed[] => {
  const found: Placed[] = [];
  for (const statement of job.script.syntax) {
    for (const node of walk(statement, ({ kind }) => kind !== "column-definition")) {
      if (JUDGED.has(node.kind)) found.push({ node, place: { at: node.start } });
    }
  }
  const seen = new Set<Expression | undefined>([undefined]);
  for (const { columns, tableName, origin } of job.tables) {
    for (const column of columns) {
      const expression = expressionOf(column);
      if (seen.has(expression)) continue;
      seen.add(expression);
      const place = { at: origin?.offsets.columns[column.name], table: tableName };
      for (const node of walk(expression!)) if (JUDGED.has(node.kind)) found.push({ node, place });
    }
  }
  return found;
});

function judgeNodes(job: Job, judge: (node: SyntaxNode) => Verdict | false): Verdicts {
  return nodesIn(job).map(({ node, place }) => {
    const verdict = judge(node);
    const where = place.table === undefined ? "" : `In a computed column of "${place.table}": `;
    return verdict && { ...verdict, ...place, message: where + verdict.message };
  });
}

/** The casts whose result ends up in a key, each with that key in words. */
function castsInKeys(job: Job): Map<SyntaxNode, string> {
  const { inserts, steps } = analyse(job);
  const [casts, seen] = [new Map<SyntaxNode, string>(), new Set<Value>()];
  const note = (values: readonly Value[], key: string): void => {
    for (const { expression } of lineageOf(values, seen)) {
      // A cast inside a condition only helps to choose a value, and is not itself a part of the key.
      const isTest = (node: SyntaxNode): boolean => node.kind === "operation" && node.operator !== "[]";
      const nodes = expression && !isTest(expression) ? nodesOf(expression, "cast", (node) => !isTest(node)) : [];
      for (const cast of nodes) if (!casts.has(cast)) casts.set(cast, key);
    }
  };
  for (const { target, columns = [] } of inserts) {
    const { primaryKey = [], options = {} } = target.table ?? {};
    const key = [...primaryKey, ...(read(options, HUDI.recordKey) ?? []), ...(options["key.fields"]?.split(";") ?? [])];
    for (const { name, value } of columns)
      if (key.includes(name)) note([value], `"${name}", a key column of "${target.name}"`);
  }
  for (const step of steps) {
    if (step.kind === "join") note([...step.left.joined, ...step.right.joined], "the key of a join");
    if (step.kind === "top-n") note(step.ranking.partition, "the key of a Top-N or deduplication");
  }
  return casts;
}

function castsToChar(job: Job): Verdicts {
  const isBare = (node: SyntaxNode): boolean =>
    node.kind === "cast" &&
    node.type.dataType?.name === "CHAR" &&
    node.type.dataType.parameters.length === 0 &&
    !isNullLiteral(node);
  if (!nodesIn(job).some(({ node }) => isBare(node))) return false;
  // The legacy behaviour cuts nothing, and has a rule of its own.
  const cuts = read(job.configuration, FLINK.legacyCast) !== "ENABLED";
  const keys = castsInKeys(job);
  return judgeNodes(job, (node) => {
    if (!isBare(node)) return false;
    const key = cuts ? keys.get(node) : undefined;
    return {
      level: key ? "error" : undefined,
      message: `CAST(... AS CHAR) without a length keeps only the first character.${key ? ` It feeds ${key}, so all rows with the same first character would be treated as one key.` : ""}`,
      fix: "Cast to STRING, or state the length: CHAR(1) if one character is meant.",
    };
  });
}

function regexp(name: string): Verdict {
  return {
    message: `${name} runs a regular expression on every row. That costs many times a LIKE, and a pattern that backtracks can stall the job.`,
    fix: "Use LIKE, SPLIT_INDEX, SUBSTRING or REPLACE where one of them can do it.",
  };
}

/** A part of a statement that the parser passed over may not be made of tokens at all. */
function tokensOf(text: string): Token[] {
  try {
    return tokenize(text);
  } catch (error) {
    if (error instanceof SqlTextError) return [];
    throw error;
  }
}

/** `a REGEXP b` is MySQL's and Hive's, and leaves a statement unanalysed. */
function unanalysedRegexps({ script }: Job): Verdicts {
  return script.syntax
    .filter(({ kind }) => kind === "unanalysed")
    .flatMap(({ start, end }) =>
      tokensOf(script.text.slice(start, end))
        .filter(({ kind, value }) => kind === "word" && /^REGEXP(_EXTRACT|_REPLACE)?$/i.test(value))
        .map((token) => ({ ...regexp(token.value.toUpperCase()), at: start + token.start })),
    );
}

/** The planner merges a view's expressions into those that read it, so depth adds up through them. */
function functionNesting(job: Job): Verdicts {
  const { nesting } = analyse(job);
  return judgeNodes(
    job,
    (node) =>
      node.kind === "call" &&
      nesting.get(node) === MAX_FUNCTION_DEPTH + 1 && {
        message: `${node.name} is the ${MAX_FUNCTION_DEPTH + 1}th nested user-defined function around one value, counting those in views. Flink compiles them into one method, which fails beyond 64 KB.`,
        fix: "Merge some of them into one function.",
      },
  );
}

function caseInAggregate(node: SyntaxNode): Verdict | false {
  if (node.kind !== "call" || !isAggregate(node) || node.over || node.args.length !== 1) return false;
  const [argument] = node.args as [Expression];
  if (argument.kind !== "case" || argument.branches.length !== 1) return false;
  const { otherwise } = argument;
  const isZero =
    node.name === "SUM" &&
    otherwise?.kind === "literal" &&
    otherwise.type === "number" &&
    Number(otherwise.value) === 0;
  // These keep a NULL that FILTER would leave out.
  if ((otherwise && !isNullLiteral(otherwise) && !isZero) || /ARRAY_?AGG|SINGLE_VALUE/.test(node.name)) return false;
  const filtered = `${node.name}(${node.distinct ? "DISTINCT " : ""}value) FILTER (WHERE condition)`;
  return {
    message: `${node.name} picks its rows with CASE WHEN. ${node.distinct ? "Each such aggregate keeps its own set of values in state, where FILTER lets those on one column share it." : "It is then fed every row, where FILTER skips those that do not count."}`,
    fix: `Write ${isZero ? `COALESCE(${filtered}, 0)` : filtered}.`,
  };
}

function nullComparison(node: SyntaxNode): Verdict | false {
  if (node.kind === "case" && node.operand && node.branches.some(({ when }) => when.some(isNullLiteral))) {
    return { message: "CASE value WHEN NULL never matches.", fix: "Write CASE WHEN value IS NULL." };
  }
  if (node.kind !== "operation" || !node.operands.some(isNullLiteral)) return false;
  if (node.operator === "NOT IN") {
    return {
      message: "NOT IN with a NULL in its list is never true.",
      fix: "Take NULL off the list, and test IS NOT NULL.",
    };
  }
  return (
    (node.operator === "=" || node.operator === "<>") && {
      message: `"${node.operator} NULL" is never true, whatever the value, so a filter with it drops every row.`,
      fix: `Write ${node.operator === "=" ? "IS NULL" : "IS NOT NULL"}.`,
    }
  );
}

export const EXPRESSION_RULES: readonly Rule[] = [
  {
    id: "sql/cast-char",
    level: "warn",
    summary: "No CAST to CHAR lacks a length. It is an error where it feeds the key of a sink, a join or a Top-N.",
    reason: "CHAR means CHAR(1), so the cast keeps one character. In a key, rows that share it overwrite each other.",
    fix: "Cast to STRING, or state the length.",
    job: castsToChar,
  },
  {
    id: "sql/regexp",
    level: "warn",
    summary: "LIKE is used in preference to REGEXP, REGEXP_EXTRACT and REGEXP_REPLACE.",
    reason:
      "A regular expression costs many times a LIKE on every row, and a pattern that backtracks can stall the job.",
    fix: "Use LIKE or a plain string function. Where none can do it, waive the rule.",
    job: (job) => [
      judgeNodes(job, (node) => {
        if (node.kind === "operation") return node.operator.endsWith("RLIKE") && regexp("RLIKE");
        return node.kind === "call" && isBuiltIn(node) && node.name.startsWith("REGEXP") && regexp(node.name);
      }),
      unanalysedRegexps(job),
    ],
  },
  {
    id: "sql/udf-nesting",
    level: "warn",
    summary: "User functions nest at most 6 deep, views and computed columns included.",
    reason: "Flink compiles nested calls into one Java method, and the job fails at start when that exceeds 64 KB.",
    fix: "Merge some of the functions into one.",
    job: functionNesting,
  },
  {
    id: "sql/filter-clause",
    level: "warn",
    summary: "An aggregate picks its rows with FILTER (WHERE ...), not with CASE WHEN.",
    reason: "With FILTER, DISTINCT aggregates on one column share their state, and rows that do not count are skipped.",
    fix: "Write COUNT(DISTINCT value) FILTER (WHERE condition).",
    job: (job) => judgeNodes(job, caseInAggregate),
  },
  {
    id: "sql/null-comparison",
    level: "error",
    summary: "Nothing is compared with NULL by = or <>.",
    reason: "Such a comparison is never true. Flink accepts it, and the filter drops every row.",
    fix: "Write IS NULL or IS NOT NULL.",
    job: (job) => judgeNodes(job, nullComparison),
  },
];
