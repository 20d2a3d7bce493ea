import { type JobChange, resets } from "../../formats/state/change";
import { isSamePlace } from "../../formats/state/records";
import { notKnownYet, type Rule, type Verdicts } from "../engine/rule";
import { bothStream } from "./job-change";
import { restoreLine } from "./restore-advice";

/** The load must see all that the job wrote, and the job must not commit the old table's last files to the new. */
function backfillFaults(change: JobChange, path: string): Verdicts {
  const { before, after } = change;
  return [
    !before.suspended && {
      message: `${before.deployment} is still running, so what it writes while ${path} is loaded would be missing there.`,
      fix: "First deploy the job as it was, with suspended: true.",
    },
    !resets(change) && {
      message: `The job's savepoint holds the last writes to its old table, which do not belong in ${path}.`,
      fix: `Add this line to the job, so that it goes on from where it stopped:\n    ${restoreLine(after, '"committed-offsets"')}`,
    },
  ];
}

export const TABLE_PATH_RULES: readonly Rule[] = [
  {
    id: "change/table-path",
    level: "error",
    summary: "A job whose table moves to another path does not resume its offsets there.",
    reason:
      "The job's state holds its Kafka offsets, and knows nothing of the table. The new table would get only the rows from now on, and look complete.",
    fix: "Keep the path, or reset the job so that it reads the topic again, or load the new path with a batch job that it names in after.",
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
          message: `The job wrote ${left.map(({ path }) => path).join(", ")}, and would go on from its offsets into ${table.path}, which lacks the earlier rows.`,
          fix: `Set the table's path to where it was. Or read the topic again:\n    ${restoreLine(after, '"startFrom"')}\n  Or load the new path with a batch job, and name that in after. If it has been backfilled otherwise, waive this rule.`,
        };
      });
    },
  },
];
