import { type JobChange, resets } from "../../formats/state/change";
import { isSamePlace } from "../../formats/state/records";
import { notKnownYet, type Rule, type Verdicts } from "../engine/rule";
import { bothStream } from "./job-change";
import { restoreLine } from "./restore-advice";

/** The backfill must see all that the job wrote to the old path, and the job must not commit pending writes to the new one. */
function backfillFaults(change: JobChange, path: string): Verdicts {
  const { before, after } = change;
  return [
    !before.suspended && {
      message: `${before.deployment} is still running, so the rows that it writes to its old table during the backfill would be missing from ${path}.`,
      fix: "First deploy the job on its old path with suspended: true, then deploy this change.",
    },
    !resets(change) && {
      message: `The job's savepoint holds pending writes to its old table, which a restore would commit to ${path}.`,
      fix: `Add this line to the job, so that it drops its state and reads on from where it stopped:\n    ${restoreLine(after, '"committed-offsets"')}`,
    },
  ];
}

export const TABLE_PATH_RULES: readonly Rule[] = [
  {
    id: "change/table-path",
    level: "error",
    summary: "A job whose table moves to another path does not resume its old offsets.",
    reason:
      "The job's state holds its Kafka offsets, so the new path would get only the rows from now on, and look complete.",
    fix: "Keep the path, or read the topic again with `restore`, or backfill the new path with a batch job listed in the job's `after`.",
    jobChange(change) {
      const { before, after, job } = change;
      const left = before.tables.filter((old) => !after.tables.some((table) => isSamePlace(old, table)));
      const arrived = after.tables.filter((table) => !before.tables.some((old) => isSamePlace(old, table)));
      const rereads = resets(change) && job.from !== "committed-offsets";
      if (left.length === 0 || rereads || !bothStream(change)) return false;
      return arrived.map((table) => {
        if (table.location === undefined) return notKnownYet(`The path of ${table.tableName}`);
        if (job.backfilled?.includes(table.tableName)) return backfillFaults(change, table.path);
        return {
          message: `The job wrote ${left.map(({ path }) => path).join(", ")}, and now writes ${table.path}. It would go on from its saved Kafka offsets, so the new path would lack all earlier rows.`,
          fix: `Set the table's path back. Or read the topic again, by adding this line to the job:\n    ${restoreLine(after, '"startFrom"')}\n  Or backfill the new path with a batch job, and list that job in this job's after argument. If the path is already backfilled, waive this rule.`,
        };
      });
    },
  },
];
