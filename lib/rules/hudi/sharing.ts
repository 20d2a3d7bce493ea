/** Several streams into one Hudi table. */
import { storedColumns } from "../../model/tables/columns";
import { subjectOf } from "../../model/arguments/declared";
import { HUDI } from "../../model/hudi/keys";
import { partitionColumnsOf } from "../../model/hudi/table";
import { read } from "../../model/options/options";
import { sharedColumnsOf, updatesPartially } from "../../model/hudi/partial-update";
import type { Stack } from "../../model/stack";
import type { Expression } from "../../syntax/tree";
import { nodesOf } from "../../syntax/tree/walk";
import type { TableDefinition } from "../../model/tables/table";
import { branchesOf, suppliesNull, type Value } from "../../sql/analysis";
import { list, notEvaluated, type Rule, type Verdict, type Verdicts } from "../engine/rule";
import { writersOf } from "../support/hudi-peers";
import { runTogether } from "../support/peers";
import { type Sink, sinksOf } from "../support/uses";
import { atUse, eachOf, nameOf } from "../support/verdicts";
import { hudiOf } from "../../model/versions/releases";

function nullabilityFaults(table: TableDefinition): Verdicts {
  if (!updatesPartially(table)) return false;
  const shared = sharedColumnsOf(table);
  return storedColumns(table.columns)
    .filter(({ name, type }) => !type.nullable && !shared.has(name))
    .map(({ name }) => ({
      message: `The column ${name} is NOT NULL in a table of partial updates, where a stream sends NULL for each column that it does not own. Its rows would fail the job.`,
      fix: `Remove NOT NULL from ${name}.`,
      column: name,
    }));
}

function streamFaults(sink: Sink): Verdicts {
  const { columns } = sink.insert;
  if (!columns) {
    const message = `It is not known which columns the INSERT into ${nameOf(sink)} fills.`;
    return {
      ...notEvaluated(message, "Define every table that it reads in the same SQL, or name the columns in its SELECT."),
      ...atUse(sink),
    };
  }
  const declared = new Set(sink.table.columns.map(({ name }) => name));
  return [...sharedColumnsOf(sink.table)].map(([name, part]) => {
    const column = columns.find((each) => each.name === name);
    return (
      declared.has(name) &&
      (!column || suppliesNull(column.value)) && {
        message: `A stream into ${nameOf(sink)} gives no value for the ${part} column ${name}, so its part of a row cannot be merged with the others.`,
        fix: `Select a value for ${name} in every branch of the query.`,
        ...atUse(sink),
        ...(column && { at: column.at }),
      }
    );
  });
}

function rivalsOf(sink: Sink, stack: Stack): Sink[] {
  return writersOf(sink, stack).filter((other) => runTogether(sink, other));
}

function modeOf({ table }: Sink): string {
  return read(table.options, HUDI.concurrencyMode) ?? "SINGLE_WRITER";
}

/** From Hudi 1.0 on, such writers share file groups without conflict. */
function isNonBlocking(sink: Sink): boolean {
  return modeOf(sink) === "NON_BLOCKING_CONCURRENCY_CONTROL" && hudiOf(sink.job.versions).hasNonBlockingWriters;
}

function rivalName(rival: Sink, { job }: Sink): string {
  return rival.job.id === job.id ? "another INSERT of this job" : subjectOf(rival.job);
}

function writerFaults(sink: Sink, stack: Stack): Verdicts {
  const rival = rivalsOf(sink, stack).find((other) => !isNonBlocking(sink) || !isNonBlocking(other));
  return (
    rival && {
      message: `${nameOf(sink)} takes partial updates, and ${rivalName(rival, sink)} writes it too. Streams that share keys write the same files, so one writer's commits would fail, or undo the other's.`,
      fix: "Write the table with one INSERT, joining the streams with UNION ALL, and NULL for the columns that a stream does not own.",
      ...atUse(sink),
    }
  );
}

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
  const fix = `Give each writer values of its own for one of ${list(names)}: a constant, a PARTITION clause, or a WHERE with = or IN.`;
  if (common.every((values) => values !== undefined)) {
    const partition = names.map((name, index) => `${name}=${common[index]![0]}`).join("/");
    return { message: `${shared}, and both write the partition ${partition}. ${harm}`, fix };
  }
  const stated = (each: Sink): boolean => mayBeConfined(each) || names.some((name) => valuesOf(each, name));
  if (stated(sink) && stated(rival))
    return notEvaluated(`${shared}, and their SQL does not show whether their partitions meet.`, fix);
  return { message: `${shared}, and nothing keeps them to separate partitions. ${harm}`, fix };
}

function partitionFaults(sink: Sink, stack: Stack): Verdicts {
  // Writers that do not allow for each other break hudi/single-writer.
  if (modeOf(sink) === "SINGLE_WRITER" || isNonBlocking(sink)) return false;
  const faults = rivalsOf(sink, stack).flatMap((rival) => partitionFault(sink, rival) || []);
  const fault = faults.find(({ level }) => level === undefined) ?? faults[0];
  return fault && { ...fault, ...atUse(sink) };
}

export const HUDI_SHARING_RULES: readonly Rule[] = [
  {
    id: "hudi/partial-update",
    level: "locked",
    summary:
      "A table of partial updates has one writer and nullable columns, and every stream gives it key, partition and precombine values.",
    reason:
      "Each stream sends NULL for the columns that it does not own, and Hudi merges the parts by key, partition and precombine value. Several writers conflict on every key that they share, unless all are non-blocking (Hudi 1.2).",
    fix: "Make the other columns nullable, and write one INSERT that joins the streams with UNION ALL.",
    table: nullabilityFaults,
    job: (job, stack) =>
      sinksOf(job, "Hudi")
        .filter(({ table }) => updatesPartially(table))
        .map((sink) => [streamFaults(sink), eachOf([sink], () => writerFaults(sink, stack))]),
  },
  {
    id: "hudi/concurrent-partitions",
    level: "warn",
    summary: "Concurrent writers keep to separate partitions.",
    reason: "Under optimistic concurrency, of two commits that touch one file group one fails, and its job restarts.",
    fix: "Give each writer partitions of its own, or write the table with one INSERT.",
    job: (job, stack) => eachOf(sinksOf(job, "Hudi"), (sink) => partitionFaults(sink, stack)),
  },
];
