import type { JobChange, JobProposal, TableChange } from "../../formats/state/change";
import type { JobRecord } from "../../formats/state/records";
import type { HudiTable } from "../../model/hudi/table";
import type { KafkaTable } from "../../model/kafka/source";
import type { Platform } from "../../model/platform/platform";
import type { Stack } from "../../model/stack";
import type { OtherTable } from "../../model/tables/other-table";
import type { TableDefinition } from "../../model/tables/table";
import type { CronJob } from "../../model/workloads/cron-job";
import type { Job } from "../../model/workloads/job";
import type { Statement } from "../../syntax/tree";
import type { Level } from "./finding";

export type { JobChange, TableChange };

export interface Verdict {
  readonly message: string;
  readonly fix: string;
  /** Where it is not the rule's own. A rule that is not evaluated names, as its fix, the argument that it lacks. */
  readonly level?: "error" | "warn" | "not-evaluated";
  /** The cause's offset in the job's SQL. Default: the statement that the judged thing comes from. */
  readonly at?: number;
  /** The table, column or option key that is at fault, for a cause whose offset the rule does not have. */
  readonly table?: string;
  readonly column?: string;
  readonly option?: string;
}

/** A check returns nothing, or anything falsy, when the rule holds. */
export type Verdicts = Verdict | false | undefined | readonly Verdicts[];

/** A table, as its writer has it. */
export interface Written {
  readonly table: HudiTable;
  readonly job: Job;
  readonly statement: Statement;
}

/** A table, and one CronJob that lists it. With a writer, the table is as that job has it. */
export interface Maintained {
  readonly table: HudiTable;
  readonly cronJob: CronJob;
  readonly job?: Job;
}

/** A pure function for each kind of thing that the rule judges. `stack` holds the other declarations. */
export interface Rule {
  readonly id: string;
  readonly level: Exclude<Level, "not-evaluated">;
  /** What holds when the rule passes. */
  readonly summary: string;
  /** What goes wrong in production otherwise. */
  readonly reason: string;
  /** The way to meet it, in general. A verdict's fix names the values. */
  readonly fix: string;
  platform?(platform: Platform): Verdicts;
  /** In a script: a `kafka` or `upsert-kafka` table that is read. */
  source?(source: KafkaTable, stack: Stack): Verdicts;
  /** In a script: every Hudi table, those that are `readOnly` included. */
  table?(table: HudiTable, stack: Stack): Verdicts;
  /** A component that is neither of those. Rules on its connector meet it in the job that uses it. */
  other?(table: OtherTable, stack: Stack): Verdicts;
  /** A table of any connector that a job's SQL creates, used or not. */
  created?(table: TableDefinition, job: Job, stack: Stack): Verdicts;
  job?(job: Job, stack: Stack): Verdicts;
  cronJob?(cronJob: CronJob, stack: Stack): Verdicts;
  written?(written: Written, stack: Stack): Verdicts;
  maintained?(maintained: Maintained, stack: Stack): Verdicts;
  /** For "at least one" rules: runs once the declarations around the writer have been made. */
  settled?(written: Written, stack: Stack): Verdicts;
  tableChange?(change: TableChange): Verdicts;
  jobChange?(change: JobChange): Verdicts;
  /** A table beside the jobs that wrote it at the last deployment. */
  formerWriters?(table: Pick<HudiTable, "retired">, writers: readonly JobRecord[]): Verdicts;
  /** One of a table's writers, beside those jobs. */
  writerChange?(job: JobProposal, writers: readonly JobRecord[]): Verdicts;
}

export function notEvaluated(message: string, fix: string): Verdict {
  return { message, fix, level: "not-evaluated" };
}

export const FILL_IN = "Check the script with its placeholders filled in.";

export function notKnownYet(what: string, subject: { readonly file?: string } = {}): Verdict {
  if (subject.file !== undefined) return notEvaluated(`${what} is not known from the script alone.`, FILL_IN);
  return notEvaluated(
    `${what} is another resource's Output, and is not known yet.`,
    "None: the rule runs once the value is known, during pulumi up.",
  );
}
