/** What the runner reads: a job's statements, and what it checks before it runs them. */
import { unlessEmpty } from "../util/plain";
import { appendedOthers, appendedTables } from "../model/workloads/appends";
import { storedColumns } from "../model/tables/columns";
import { FLINK } from "../model/options/flink-keys";
import { HUDI } from "../model/hudi/keys";
import { hudiPathsRead } from "../model/hudi/source";
import { pathOf } from "../model/hudi/table";
import { activeRestore, type Job } from "../model/workloads/job";
import { loadNotesOf, runOf } from "../model/workloads/load";
import { initialMaxParallelism } from "../model/workloads/max-parallelism";
import { read } from "../model/options/options";
import { hudiOption } from "../model/versions/engine-keys";
import { noteNameOf } from "../model/workloads/repairs";
import { type Restore, startsAnew } from "../model/workloads/restore";
import { secretPath, secretReference } from "../model/platform/secrets";
import { placeholdersIn } from "../model/arguments/unknown";
import { stateFolderOf } from "../model/workloads/workload";
import { auditPlanOf } from "../sql/emit/audit-plan";
import { declarationsOf } from "../sql/emit/declarations";
import { jobSql } from "../sql/emit/job-sql";

/** What the runner does when the operator gives it no state, and the job's folder has some. */
function whenStateless(restore: Restore | undefined): string {
  if (restore === undefined) return "refuse";
  return startsAnew(restore) ? "start" : "resume";
}

function stateOf(job: Job): object {
  return {
    folder: stateFolderOf(job),
    checkpoints: read(job.configuration, FLINK.checkpointDir),
    savepoints: read(job.configuration, FLINK.savepointDir),
    fingerprint: job.fingerprint,
    whenStateless: whenStateless(activeRestore(job)),
    fromCommittedOffsets: activeRestore(job)?.from === "committed-offsets" || undefined,
    drop: activeRestore(job)?.drop,
  };
}

function loadOf(job: Job): object {
  const unknown = placeholdersIn([...job.others, ...job.sinks].map(pathOf).join())[0];
  return {
    marker: `${stateFolderOf(job)}/finished/${unknown ?? runOf(job)}`,
    // A table that is copied gives its name in the metastore up to the copy.
    copies: hudiPathsRead(job),
    notes: loadNotesOf(job),
    appends: appendedTables(job),
    appendsElsewhere: appendedOthers(job),
  };
}

function purposeOf(job: Job): object {
  if (job.stages) return { stage: { table: job.stages.table, name: noteNameOf(job.stages) } };
  if (job.batch) return { load: loadOf(job) };
  const repairs = job.repairs?.map(({ reader, ...name }) => ({ ...name, reader: reader.objectName }));
  return { state: stateOf(job), maxParallelism: initialMaxParallelism(job), repairs, audit: auditPlanOf(job) };
}

export function jobFile(job: Job): string {
  const written = new Map(job.writes.map(({ table }) => [table.tableName, table]));
  const tables = [...written].map(([name, table]) => ({
    name,
    database: table.database,
    allowUpgrade: table.ownVersions,
    synced:
      (hudiOption(table, HUDI.hiveSync) && /^(hms|glue)$/.test(hudiOption(table, HUDI.hiveSyncMode))) || undefined,
  }));
  const secrets = declarationsOf(job).flatMap(({ secrets = [] }, statement) =>
    secrets.map((secret) => ({ statement, reference: secretReference(secret), file: secretPath(secret) })),
  );
  const databases = job.others
    .filter(({ kind }) => kind === "JdbcTable")
    .map(({ tableName, columns }) => ({ name: tableName, columns: storedColumns(columns).map(({ name }) => name) }));
  const file = {
    name: job.objectName,
    ...jobSql(job),
    secrets: unlessEmpty(secrets),
    tables,
    acceptGaps: unlessEmpty(job.acceptGaps),
    databases: unlessEmpty(databases),
    ...purposeOf(job),
  };
  return JSON.stringify(file, null, 1);
}
