import { partitionColumnsOf } from "../../model/hudi/table";
import type { Stack } from "../../model/stack";
import { branchesOf, type Value } from "../../sql/analysis";
import type { Expression } from "../../syntax/tree";
import { nodesOf } from "../../syntax/tree/walk";
import { notEvaluated, type Rule, type Verdict, type Verdicts } from "../engine/rule";
import { type Sink, sinksOf } from "../support/uses";
import { atUse, eachOf, nameOf } from "../support/verdicts";
import { list } from "../support/wording";
import { isNonBlocking, modeOf, rivalName, rivalsOf } from "./concurrency";

function literalOf(expression: Expression | undefined): string | undefined {
  if (expression?.kind === "cast") return literalOf(expression.operand);
  return expression?.kind === "literal" ? expression.value : undefined;
}

function allKnown(values: readonly (string | undefined)[]): values is string[] {
  return values.every((value) => value !== undefined);
}

/** The values that `WHERE column = 'a'` or `IN ('a', 'b')` leaves a column of the query's one table. */
function filteredValues({ insert: { statement, reads } }: Sink, { source }: Value): string[] | undefined {
  const where = statement.kind === "insert" && statement.query.kind === "select" ? statement.query.where : undefined;
  if (!where || !source || reads.length !== 1) return undefined;
  for (const condition of where.kind === "operation" && where.operator === "AND" ? where.operands : [where]) {
    if (condition.kind !== "operation" || !["=", "IN"].includes(condition.operator)) continue;
    const others = condition.operands.filter((each) => each.kind !== "column" || each.parts.at(-1) !== source.column);
    const values = others.map(literalOf);
    if (others.length === condition.operands.length - 1 && allKnown(values)) return values;
  }
  return undefined;
}

/** The values that an INSERT can give a column, where its SQL shows them. */
function valuesOf(sink: Sink, name: string): string[] | undefined {
  const { statement, columns } = sink.insert;
  const fixed = statement.kind === "insert" ? statement.partition.find(({ key }) => key === name) : undefined;
  if (fixed) return [fixed.value];
  const value = columns?.find((column) => column.name === name)?.value;
  if (!value) return undefined;
  const constants = branchesOf(value).map(({ expression }) => literalOf(expression));
  return allKnown(constants) ? constants : filteredValues(sink, value);
}

/** Whether an INSERT may keep to some partitions in a way that `valuesOf` does not follow. */
function mayBeConfined({ insert }: Sink): boolean {
  return !insert.complete || nodesOf(insert.statement, "select").some(({ where }) => where !== undefined);
}

function partitionFault(sink: Sink, rival: Sink): Verdict | false {
  const names = partitionColumnsOf(sink.table);
  const common = names.map((name) => {
    const [own, theirs] = [valuesOf(sink, name), valuesOf(rival, name)];
    if (!own || !theirs || [...own, ...theirs].some((value) => value.includes("${"))) return undefined;
    return own.filter((value) => theirs.includes(value));
  });
  if (common.some((values) => values?.length === 0)) return false;
  const shared = `${nameOf(sink)} is also written by ${rivalName(rival, sink)}`;
  const harm = "Where their commits touch one file group, one of them fails, and its job restarts.";
  if (names.length === 0) {
    return {
      message: `${shared}, and has no partitions to keep them apart. ${harm}`,
      fix: "Partition the table by writer, or write it with one INSERT.",
    };
  }
  const fix = `Give the writers different values of a partition column (${list(names)}), with a constant, a PARTITION clause, or a WHERE with = or IN.`;
  if (common.every((values) => values !== undefined)) {
    const partition = names.map((name, index) => `${name}=${common[index]![0]}`).join("/");
    return { message: `${shared}, and both write the partition ${partition}. ${harm}`, fix };
  }
  const stated = (each: Sink): boolean => mayBeConfined(each) || names.some((name) => valuesOf(each, name));
  if (stated(sink) && stated(rival))
    return notEvaluated(`${shared}, and their SQL does not show whether they write the same partitions.`, fix);
  return { message: `${shared}, and nothing keeps them to separate partitions. ${harm}`, fix };
}

function partitionFaults(sink: Sink, stack: Stack): Verdicts {
  // Rival writers in SINGLE_WRITER mode are reported by hudi/single-writer.
  if (modeOf(sink) === "SINGLE_WRITER" || isNonBlocking(sink)) return false;
  const faults = rivalsOf(sink, stack).flatMap((rival) => partitionFault(sink, rival) || []);
  const fault = faults.find(({ level }) => level === undefined) ?? faults[0];
  return fault && { ...fault, ...atUse(sink) };
}

export const CONCURRENT_PARTITION_RULES: readonly Rule[] = [
  {
    id: "hudi/concurrent-partitions",
    level: "warn",
    summary: "Concurrent writers keep to separate partitions.",
    reason: "Under optimistic concurrency, of two commits that touch one file group one fails, and its job restarts.",
    fix: "Give each writer partitions of its own, or write the table with one INSERT.",
    job: (job, stack) => eachOf(sinksOf(job, "Hudi"), (sink) => partitionFaults(sink, stack)),
  },
];
