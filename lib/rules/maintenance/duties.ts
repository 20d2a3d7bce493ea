/** Who schedules compactions, and who compacts, cleans and archives: the writer or a CronJob, and never both. */
import { sentenceOf, subjectOf } from "../../model/arguments/declared";
import { HUDI } from "../../model/hudi/keys";
import { type HudiTable, needsCompaction, tableLocation } from "../../model/hudi/table";
import { type Key, read } from "../../model/options/options";
import type { Stack } from "../../model/stack";
import { notEvaluated, type Rule, type Verdicts } from "../engine/rule";
import { hasNonBlockingMode } from "../hudi/concurrency";
import { factFix, optionName, optionFix, worded } from "../support/wording";
import { mayStreamInto, ofWriter, streams } from "../support/writes";
import { hudiOption } from "../../model/versions/engine-keys";

export function writerCompacts(table: HudiTable): boolean {
  return needsCompaction(table) && hudiOption(table, HUDI.executesCompaction);
}

export function unmaintained(table: HudiTable, stack: Stack, verb: string, harm: string): Verdicts {
  if (table.file !== undefined) {
    const message = `The script does not show what ${verb} this table. If nothing does, ${harm}.`;
    return (
      table.maintainedBy === undefined && notEvaluated(message, factFix(table, "maintainedBy", '"acme/upkeep/prod"'))
    );
  }
  return (
    table.maintainedBy === undefined &&
    stack.maintainersOf(table).length === 0 && {
      message: `Nothing ${verb} this table, so ${harm}.`,
      fix: "List the table in a CompactionCronJob's tables. Declare the CronJob before the job that writes the table, or after it with no await in between. If the CronJob is in another stack, set the table's maintainedBy to that stack's name.",
    }
  );
}

/** The rule for cleaning, or for archiving. A CronJob always does both, so the writer must do them only if there is no CronJob. */
function writerOrCronJob(id: string, verb: string, writerDoes: Key<boolean>, harm: string): Rule {
  const twice = (table: HudiTable, other: string): Verdicts =>
    !table.readOnly &&
    read(table.options, writerDoes) && {
      message: `The writer ${verb} ${subjectOf(table)}, and so does ${other}. With no lock between them they corrupt its timeline.`,
      ...optionFix(table, writerDoes, "false"),
    };
  return {
    id,
    level: "error",
    summary: `Either the writer or a CronJob ${verb} each table.`,
    reason: `If neither does, ${harm}. If both do, they corrupt its timeline.`,
    fix: `List the table in one CompactionCronJob and keep ${writerDoes.spellings[0]} off, or leave it to the writer alone.`,
    table: (table) => table.maintainedBy !== undefined && twice(table, `the stack ${table.maintainedBy}`),
    maintained: ({ table, cronJob }) => twice(table, subjectOf(cronJob)),
    settled: ({ table }, stack) => !read(table.options, writerDoes) && unmaintained(table, stack, verb, harm),
  };
}

function unscheduled(table: HudiTable): Verdicts {
  return (
    needsCompaction(table) &&
    read(table.options, HUDI.schedulesCompaction) === false && {
      message:
        "compaction.schedule.enabled is off. While a job writes a table, only that job can safely schedule its compactions, so the table would never be compacted.",
      fix: `Remove ${optionName(table, HUDI.schedulesCompaction)}.`,
      option: HUDI.schedulesCompaction.spellings[0],
    }
  );
}

export const DUTY_RULES: readonly Rule[] = [
  {
    id: "maintenance/compaction-required",
    level: "error",
    summary: "Something compacts every upserted MERGE_ON_READ table.",
    reason: "Updates pile up in log files that every read has to merge, until reads time out.",
    fix: "List the table in a CompactionCronJob. If that is in another stack, name the stack in `maintainedBy`.",
    settled: ({ table }, stack) =>
      needsCompaction(table) &&
      !writerCompacts(table) &&
      !(table.file !== undefined && table.facts.compactedBy) &&
      unmaintained(table, stack, "compacts", "its log files grow until reads time out"),
  },
  writerOrCronJob("maintenance/clean-required", "cleans", HUDI.cleans, "every old file version stays in storage"),
  writerOrCronJob("maintenance/archive-required", "archives", HUDI.archives, "its timeline grows until commits stall"),
  {
    id: "maintenance/offline",
    level: "warn",
    summary: "The streaming job does not execute compaction.",
    reason: "Compaction inside the job takes the writer's memory and delays its checkpoints, most of all at the peak.",
    fix: "Turn compaction.async.enabled off, and list the table in a CompactionCronJob.",
    ...ofWriter((table, written) => {
      const isStated = read(table.options, HUDI.executesCompaction) !== undefined;
      return (
        writerCompacts(table) &&
        (written ? streams(written) !== false : isStated) && {
          message: `${written ? sentenceOf(written.job) : "The table's writer"} compacts as it writes${isStated ? "" : ", which is Hudi's default"}. That takes its memory and delays its checkpoints.`,
          fix: worded(
            table,
            'Remove options["compaction.async.enabled"], and list the table in a CompactionCronJob.',
            "Set 'compaction.async.enabled' = 'false', and run Hudi's compactor on a schedule to execute the writer's compaction plans.",
          ),
          option: "compaction.async.enabled",
        }
      );
    }),
  },
  {
    id: "maintenance/writer-schedules",
    level: "locked",
    summary:
      "The writer schedules compactions, and the CronJob only executes them. For a `retired` table, which has no writer, it does both.",
    reason:
      "A compaction that another process schedules beside a live writer can lose rows. With none scheduled, the table is never compacted.",
    fix: "Leave compaction.schedule.enabled on, and set `retired` only after the writer has stopped.",
    table: (table) => (table.file === undefined || table.unused) && unscheduled(table),
    written(written, stack) {
      const { table, job } = written;
      if (job.scripted) {
        // A bounded load may leave the scheduling to the job that runs after it, and a non-blocking writer to another.
        const isLeftToAnother =
          hasNonBlockingMode(table) && stack.writesTo(table).some((other) => !unscheduled(other.table));
        return mayStreamInto(written) && !isLeftToAnother && unscheduled(table);
      }
      return (
        table.retired &&
        !job.suspended && {
          message: `The table is retired, so its CronJob schedules compactions itself, but ${subjectOf(job)} still writes it. A compaction that is scheduled beside a live writer can lose the writer's rows.`,
          fix: "Remove retired from the table, or remove the table from the job's sinks.",
        }
      );
    },
    formerWriters: (table, writers) =>
      table.retired &&
      writers
        .filter(({ suspended }) => !suspended)
        .map(({ deployment }) => ({
          message: `The table is retired while ${deployment} is still running, so its CronJob could schedule a compaction before the writer has stopped, which can lose rows.`,
          fix: "First deploy with that job suspended or removed, then add retired.",
        })),
  },
  {
    id: "maintenance/no-overlap",
    level: "locked",
    summary: "A table is compacted by one CronJob or by its writer, never by two of them.",
    reason: "A compactor treats another's running compaction as crashed, and rolls it back.",
    fix: "List each table in one CronJob, and keep compaction.async.enabled off in its writer.",
    table: (table) =>
      table.maintainedBy !== undefined &&
      writerCompacts(table) && {
        message: `The writer compacts this table, and so does the stack ${table.maintainedBy}. Each would roll back the other's work.`,
        ...optionFix(table, HUDI.executesCompaction, "false"),
      },
    cronJob({ tables }) {
      const locations = tables.map(tableLocation);
      return tables
        .filter((_, index) => locations.indexOf(locations[index]!) < index)
        .map((table) => ({ message: `${subjectOf(table)} is listed twice.`, fix: "List it once in tables." }));
    },
    maintained({ table, cronJob }, stack) {
      const also = (other: string, fix: string): Verdicts => ({
        message: `${subjectOf(table)} is also compacted by ${other}. Each would roll back the other's work.`,
        fix,
      });
      return [
        stack
          .maintainersOf(table)
          .filter(({ id }) => id !== cronJob.id)
          .map((other) => also(subjectOf(other), "List it in the tables of one CronJob.")),
        table.maintainedBy !== undefined &&
          also(
            `the stack ${table.maintainedBy}`,
            "Remove maintainedBy from the table, or remove the table from this CronJob's tables.",
          ),
        writerCompacts(table) && also("its writer", 'Remove options["compaction.async.enabled"] from the table.'),
      ];
    },
  },
];
