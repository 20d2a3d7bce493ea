/** Where in the SQL a verdict on a job's table points, and the verdicts that several rules share. */
import { subjectOf } from "../../model/arguments/declared";
import type { Job } from "../../model/workloads/job";
import { type Key, nameIn, textOf } from "../../model/options/options";
import { watchingUnknowns } from "../../model/arguments/unknown";
import { FILL_IN, notEvaluated, type Verdict, type Verdicts } from "../engine/rule";
import type { Sink, Use } from "./uses";

export type Place = Pick<Verdict, "at" | "table" | "option">;

/** Where the statement names the table. */
export function atUse({ table, at }: Use): Place {
  return { table: table.tableName, at: at ?? table.origin?.statement.start };
}

export function atTable({ table, at }: Use): Place {
  return { table: table.tableName, at: table.origin?.statement.start ?? at };
}

/** Where the option is written; where it is not, the table that lacks it. */
export function atOption(use: Use, wanted: Key): Place {
  const option = nameIn(use.table.options, wanted);
  if (textOf(use.hint, wanted) !== undefined) return { ...atUse(use), option };
  const at = use.table.origin?.offsets.options[option];
  return at === undefined ? atTable(use) : { ...atTable(use), option, at };
}

export function atColumn(use: Use, column: string): Place {
  const place = atTable(use);
  return { ...place, at: use.table.origin?.offsets.columns[column] ?? place.at };
}

/** The table's name, with its job where that is not the one being judged. */
export function nameOf(use: Use, judged: Job = use.job): string {
  return use.job.id === judged.id ? use.table.tableName : `${use.table.tableName} in ${subjectOf(use.job)}`;
}

/** A verdict on a missing option. It is "not evaluated" if `LIKE` may bring the option from a table that the job does not define. */
export function lacking(use: Use, message: string, fix: string): Verdict {
  if (use.table.origin?.allOptions !== false) return { message, fix, ...atTable(use) };
  return {
    ...notEvaluated(
      `${nameOf(use)} takes options from a table that is not defined here.`,
      "Define that table in the same SQL.",
    ),
    ...atTable(use),
  };
}

export function unknownUpdates(sink: Sink): Verdict {
  return {
    ...notEvaluated(
      `It is not known whether the query that writes ${nameOf(sink)} emits updates.`,
      "Define every table that it reads in the same SQL, without placeholders in connectors and formats.",
    ),
    ...atUse(sink),
  };
}

/** Judges each use by itself, so that a placeholder in one table's options hides no fault of another. */
export function eachOf<T extends Use>(uses: readonly T[], check: (use: T) => Verdicts): Verdicts {
  return uses.map((use) => {
    const { result, unknown } = watchingUnknowns(() => check(use));
    if (unknown.length === 0) return result;
    const message = `The value of ${unknown.join(", ")}, which the rule needs for ${nameOf(use)}, is a placeholder.`;
    return { ...notEvaluated(message, FILL_IN), ...atTable(use) };
  });
}
