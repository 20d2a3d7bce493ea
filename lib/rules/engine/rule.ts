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

/** What a rule's check reports. The engine adds the rule's id, the subject and the line to make it a finding. */
export interface Verdict {
  readonly message: string;
  readonly fix: string;
  /** Overrides the rule's level. With "not-evaluated", `fix` says how to give the rule what it lacks. */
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

/** A Hudi table and one INSERT into it. `table` has that statement's hint applied. */
export interface Written {
  readonly table: HudiTable;
  readonly job: Job;
  readonly statement: Statement;
}

/** A table, and one CronJob that lists it. If a streaming `job` writes it, `table` has that job's hint applied. */
export interface Maintained {
  readonly table: HudiTable;
  readonly cronJob: CronJob;
  readonly job?: Job;
}

/** A pure function for each kind of thing that the rule judges. `stack` holds the other declarations. */
export interface Rule {
  readonly id: string;
  readonly level: Exclude<Level, "not-evaluated">;
  /** What must be true, as one sentence. With `reason` and `fix`, it is printed by `explain` and in docs/rules.md. */
  readonly summary: string;
  /** What goes wrong in production otherwise. */
  readonly reason: string;
  /** The way to meet it, in general. A verdict's fix names the values. */
  readonly fix: string;
  platform?(platform: Platform): Verdicts;
  /** A KafkaSource. In a script: a `kafka` or `upsert-kafka` table that is read. */
  source?(source: KafkaTable, stack: Stack): Verdicts;
  /** A HudiSinkTable. In a script: every Hudi table, those that are `readOnly` included. */
  table?(table: HudiTable, stack: Stack): Verdicts;
  /** Any other table component. The rules on a connector's options use `job`, which also sees the tables that SQL creates. */
  other?(table: OtherTable, stack: Stack): Verdicts;
  /** A table of any connector that a job's SQL creates, used or not. */
  created?(table: TableDefinition, job: Job, stack: Stack): Verdicts;
  job?(job: Job, stack: Stack): Verdicts;
  cronJob?(cronJob: CronJob, stack: Stack): Verdicts;
  written?(written: Written, stack: Stack): Verdicts;
  maintained?(maintained: Maintained, stack: Stack): Verdicts;
  /** As `written`, but run at the program's next `await` or its end, so that it sees a CronJob declared after the job. */
  settled?(written: Written, stack: Stack): Verdicts;
  tableChange?(change: TableChange): Verdicts;
  jobChange?(change: JobChange): Verdicts;
  /** A table, with the jobs that wrote it at the last deployment. */
  formerWriters?(table: Pick<HudiTable, "retired">, writers: readonly JobRecord[]): Verdicts;
  /** A job that writes a table now, with the jobs that wrote that table at the last deployment. */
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
