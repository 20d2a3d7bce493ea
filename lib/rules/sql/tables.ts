/** The CREATE TABLE statements that Flink refuses. A component's arguments are checked for the same. */
import type { TableDefinition } from "../../model/tables/table";
import type { Job } from "../../model/workloads/job";
import { settingsFor, usesHiveDialect } from "../../sql/analysis";
import { foreignTypeAdvice, fractionDigits, isTimestamp } from "../../syntax/data-type";
import { hasPlaceholder } from "../../syntax/tokens";
import type { ColumnSyntax, CreateTable } from "../../syntax/tree";
import { didYouMean } from "../../util/suggest";
import type { Rule, Verdict, Verdicts } from "../engine/rule";

function typeFault({ name, type }: ColumnSyntax): Verdict | false {
  if (!type || type.dataType || hasPlaceholder(type.text) || /^(INTERVAL|RAW)\b/i.test(type.text)) return false;
  const [at, advice] = [type.start, foreignTypeAdvice(type.text)];
  return (
    advice !== undefined && { at, message: `"${name}" is a ${type.text}, which is no type of Flink's.`, fix: advice }
  );
}

function repeats({ columns }: CreateTable): Verdicts {
  const [names, keys] = [new Set<string>(), new Set<string>()];
  return columns.map(({ name, metadata, start: at }) => {
    const key = metadata && (metadata.key ?? name);
    const [isNamed, isRead] = [names.has(name), key !== undefined && keys.has(key)];
    names.add(name);
    if (key !== undefined) keys.add(key);
    if (isNamed) return { at, message: `The table has two columns named "${name}".`, fix: "Rename or remove one." };
    return (
      isRead && { at, message: `Two columns read the metadata "${key}".`, fix: "Compute one from the other, with AS." }
    );
  });
}

function constraintFaults({ constraints }: CreateTable): Verdicts {
  return constraints.map(({ type, enforced, start: at }, index) => {
    if (type === "unique") return { at, message: "Flink has no UNIQUE constraint.", fix: "Remove it." };
    if (enforced) return { at, message: "Flink cannot enforce a PRIMARY KEY.", fix: "Add NOT ENFORCED." };
    const fix = "Name all of its columns in one PRIMARY KEY (a, b) NOT ENFORCED.";
    return index > 0 && { at, message: "The table has a second PRIMARY KEY.", fix };
  });
}

function nameFaults({ columns, origin }: TableDefinition): Verdicts {
  const { constraints, partitionBy, watermark } = origin!.statement;
  const names = columns.map(({ name }) => name);
  if (!origin!.allColumns || names.length === 0 || names.some(hasPlaceholder)) return false;
  const named = [
    ...constraints.flatMap((each) => each.columns.map((column) => ({ ...column, clause: "PRIMARY KEY" }))),
    ...partitionBy.map((column) => ({ ...column, clause: "PARTITIONED BY" })),
    ...(watermark ? [{ name: watermark.column, start: watermark.start, clause: "WATERMARK" }] : []),
  ];
  return named.map(({ name, start: at, clause }) => {
    const kind = columns.find((column) => column.name === name)?.kind;
    if (hasPlaceholder(name) || (clause === "WATERMARK" && name.includes("."))) return false;
    const fix = "Name a column that the table stores; letter case counts.";
    if (!kind) return { at, message: `${clause} names "${name}", which is no column.${didYouMean(name, names)}`, fix };
    return (
      clause === "PRIMARY KEY" &&
      kind !== "physical" && { at, message: `${clause} names the ${kind} column "${name}".`, fix }
    );
  });
}

function watermarkFault({ columns, origin }: TableDefinition): Verdicts {
  const { watermark } = origin!.statement;
  const column = columns.find(({ name }) => name === watermark?.column);
  if (!watermark || !column) return false;
  const at = watermark.start;
  if (column.kind === "computed") {
    const fix = "Remove the WATERMARK: processing time needs none.";
    return (
      /^PROCTIME\s*\(\s*\)$/i.test(column.expression) && { at, message: `"${column.name}" is a processing time.`, fix }
    );
  }
  return (
    column.type.name !== "UNKNOWN" &&
    (!isTimestamp(column.type) || fractionDigits(column.type) > 3) && {
      at,
      message: `A WATERMARK needs a timestamp of at most 3 digits, and "${column.name}" is none.`,
      fix: isTimestamp(column.type)
        ? `Declare it ${column.type.name}(3).`
        : "Compute one from it, such as AS TO_TIMESTAMP_LTZ(millis, 3).",
    }
  );
}

function faultsOf(table: TableDefinition, job: Job): Verdicts {
  const { statement } = table.origin!;
  if (statement.hive || usesHiveDialect(settingsFor(job, statement))) return false;
  // An ALTER TABLE may have changed the columns that the statement names.
  const isAltered = job.script.syntax.some(({ kind }) => kind === "alter-table");
  return [
    statement.columns.map(typeFault),
    repeats(statement),
    constraintFaults(statement),
    !isAltered && [nameFaults(table), watermarkFault(table)],
  ];
}

export const TABLE_RULES: readonly Rule[] = [
  {
    id: "sql/create-table",
    level: "error",
    summary:
      "A CREATE TABLE has Flink's types, each name once, a key that is NOT ENFORCED, and a watermark on a timestamp of at most 3 digits.",
    reason: "Flink refuses the statement as the job starts.",
    fix: "Follow the finding's fix.",
    created: faultsOf,
  },
];
