import { sharedColumnsOf, updatesPartially } from "../../model/hudi/partial-update";
import type { Stack } from "../../model/stack";
import { storedColumns } from "../../model/tables/columns";
import type { TableDefinition } from "../../model/tables/table";
import { suppliesNull } from "../../sql/analysis";
import { notEvaluated, type Rule, type Verdicts } from "../engine/rule";
import { type Sink, sinksOf } from "../support/uses";
import { atUse, eachOf, nameOf } from "../support/verdicts";
import { isNonBlocking, rivalName, rivalsOf } from "./concurrency";

function nullabilityFaults(table: TableDefinition): Verdicts {
  if (!updatesPartially(table)) return false;
  const shared = sharedColumnsOf(table);
  return storedColumns(table.columns)
    .filter(({ name, type }) => !type.nullable && !shared.has(name))
    .map(({ name }) => ({
      message: `The column ${name} is NOT NULL in a table of partial updates, where each stream sends NULL for the columns that the others fill. Its rows would fail the job.`,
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

function writerFaults(sink: Sink, stack: Stack): Verdicts {
  const rival = rivalsOf(sink, stack).find((other) => !isNonBlocking(sink) || !isNonBlocking(other));
  return (
    rival && {
      message: `${nameOf(sink)} takes partial updates, and ${rivalName(rival, sink)} writes it too. Streams that share keys write the same files, so one writer's commits would fail, or undo the other's.`,
      fix: "Write the table with one INSERT, combining the streams with UNION ALL. Each selects NULL for the columns that the others fill.",
      ...atUse(sink),
    }
  );
}

export const PARTIAL_UPDATE_RULES: readonly Rule[] = [
  {
    id: "hudi/partial-update",
    level: "locked",
    summary:
      "A table of partial updates has one writer and nullable columns, and every stream fills its key, partition and precombine columns.",
    reason:
      "Hudi merges the streams' parts by those three, and each stream sends NULL for the others' columns. Several writers conflict on shared keys, unless all are non-blocking (Hudi 1.2).",
    fix: "Make the other columns nullable, and combine the streams in one INSERT with UNION ALL.",
    table: nullabilityFaults,
    job: (job, stack) =>
      sinksOf(job, "Hudi")
        .filter(({ table }) => updatesPartially(table))
        .map((sink) => [streamFaults(sink), eachOf([sink], () => writerFaults(sink, stack))]),
  },
];
