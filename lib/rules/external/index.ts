import { notEvaluated, type Rule } from "../engine/rule";
import { factFix } from "../support/wording";
import { distinct, tablesOf, type Use } from "../support/uses";
import { atTable, nameOf } from "../support/verdicts";

/** In a Hive catalog, `CREATE TABLE` makes the table itself. */
function isMadeHere({ system, table: { origin }, job }: Use): boolean {
  return (
    system === "Hive" &&
    origin !== undefined &&
    (job.definitions.catalogs[origin.catalog]?.type === "hive" || origin.statement.hive)
  );
}

export const EXTERNAL_RULES: readonly Rule[] = [
  {
    id: "external/pre-created",
    level: "error",
    summary: "ClickHouse, Doris, HBase, JDBC, DWS and Hive tables exist before the job starts.",
    reason:
      "Flink's CREATE TABLE only describes a table in another database. A job that does not find it there fails, and restarts until it exists.",
    fix: "Create the table in its database first, make the job depend on whatever creates it, and set the fact `preCreated`.",
    job: (job) =>
      distinct(
        tablesOf(job, "ClickHouse", "Doris", "HBase", "JDBC", "DWS", "Hive").map((use) => ({ ...use, hint: {} })),
      )
        .filter((use) => use.at !== undefined && use.table.facts.preCreated !== true && !isMadeHere(use))
        .map((use) => ({
          ...(use.table.facts.preCreated === undefined
            ? notEvaluated(
                `It is not known whether the ${use.system} table behind ${nameOf(use)} exists before the job starts.`,
                factFix(use.table, "preCreated", "true"),
              )
            : {
                message: `The ${use.system} table behind ${nameOf(use)} has preCreated set to false, and Flink does not create it. The job would fail when it first uses the table.`,
                fix: "Create the table in its database before the job starts, then set the fact preCreated to true.",
              }),
          ...atTable(use),
        })),
  },
];
