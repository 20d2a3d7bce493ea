import { subjectOf } from "../../model/arguments/declared";
import type { Job } from "../../model/workloads/job";
import type { Options } from "../../model/options/options";
import type { FlinkVersion } from "../../model/versions/versions";
import { jobSql } from "./job-sql";

/** All that Flink's planner needs of a job, as plain data. */
export interface RunnableJob {
  readonly subject: string;
  readonly flink: FlinkVersion;
  /** The SQL that the user wrote, and its file. */
  readonly text: string;
  readonly file?: string;
  /** Whether it is a checked script, whose placeholders and catalogs something else may supply. */
  readonly scripted: boolean;
  /** The statements that its components put before that SQL. */
  readonly generated: readonly string[];
  /** In force throughout. A script has none: its `SET` statements apply where they stand. */
  readonly configuration: Options;
}

export function runnableJob(job: Job): RunnableJob {
  const { scripted, script } = job;
  const statements = scripted ? [] : jobSql(job).statements;
  return {
    subject: subjectOf(job),
    flink: job.versions.flink,
    text: script.text,
    file: job.file ?? job.sqlFile,
    scripted,
    generated: statements.slice(0, statements.length - script.statements.length),
    configuration: scripted ? {} : job.configuration,
  };
}
