/** Rules on what a backfill or an erasure needs of its table. */
import { subjectOf } from "../../model/arguments/declared";
import { HUDI } from "../../model/hudi/keys";
import { isUpserted, keyOf, precombineOf } from "../../model/hudi/table";
import { purgeWithinOf } from "../../model/hudi/upkeep";
import { read } from "../../model/options/options";
import type { Repair } from "../../model/workloads/job";
import type { Rule, Verdicts, Written } from "../engine/rule";

function ofRepairs(check: (repair: Repair, written: Written) => Verdicts): Pick<Rule, "written"> {
  return {
    written: (written) =>
      written.job.repairs?.filter(({ table }) => table === written.table.tableName).map((each) => check(each, written)),
  };
}

export const REPAIR_RULES: readonly Rule[] = [
  {
    id: "job/repair-by-key",
    level: "locked",
    summary: "A backfill or an erasure is of a table that is upserted by key, and a backfill's has a precombine field.",
    reason:
      "The writer of an append table can change no row, and would repeat a backfill's rows after a failure. With no precombine field, an old row would replace a newer one.",
    fix: "Give the table a key and a precombine field, or change it with a batch job.",
    ...ofRepairs(({ kind, id }, { table }) =>
      !isUpserted(table) || keyOf(table).length === 0
        ? {
            message: `The ${kind} "${id}" finds rows by their key, and ${subjectOf(table)} is only appended to.`,
            fix: `Suspend the job, and ${kind === "backfill" ? "append the rows" : "overwrite the partitions without those rows"} with a batch job.`,
          }
        : kind === "backfill" &&
          precombineOf(table).length === 0 && {
            message: `${subjectOf(table)} has no precombineField, so the rows of the backfill "${id}" would replace newer ones.`,
            fix: "Suspend the job, and load the rows with a batch job.",
          },
    ),
  },
  {
    id: "job/backfill-changelog",
    level: "error",
    summary: "A backfill does not write a MERGE_ON_READ table that keeps a changelog.",
    reason: "Its rows come with no retraction of those that they replace, so a reader's aggregates count both.",
    fix: "Backfill only keys that the table lacks, and waive this rule; or reset the readers afterwards.",
    ...ofRepairs(
      ({ kind, id }, { table }) =>
        kind === "backfill" &&
        read(table.options, HUDI.changelog) && {
          message: `The backfill "${id}" takes no old row back, so the readers of the changelog of ${subjectOf(table)} would count a replaced row twice.`,
          fix: "Backfill only keys that the table lacks, or reset those readers afterwards. Then waive this rule.",
        },
    ),
  },
  {
    id: "job/erasure-purged",
    level: "warn",
    summary: "A table with an erasure has `purgeWithin`.",
    reason: "An erased row is hidden from queries, and its bytes stay in older files for as long as those do.",
    fix: "Set `purgeWithin` on the table.",
    ...ofRepairs(
      ({ kind, id }, { table }) =>
        kind === "erasure" &&
        isUpserted(table) &&
        purgeWithinOf(table) === undefined && {
          message: `The erasure "${id}" hides its rows, and nothing says when their bytes leave the storage of ${subjectOf(table)}.`,
          fix: 'Set the table\'s purgeWithin, such as "7 d".',
        },
    ),
  },
];
