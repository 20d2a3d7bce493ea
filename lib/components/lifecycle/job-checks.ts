/** What is wrong with a job's arguments that only shows beside its SQL, its tables and its versions. */
import { subjectOf } from "../../model/arguments/declared";
import { metastoreOf } from "../../model/hudi/services";
import { HUDI } from "../../model/hudi/keys";
import { isHudiSource, isLookedUp, readsCommits, streamsHudi } from "../../model/hudi/source";
import { tableVersionOf } from "../../model/hudi/table";
import type { Job } from "../../model/workloads/job";
import { isBulkLoaded } from "../../model/workloads/load";
import { analyse } from "../../sql/analysis";
import type { Draft } from "./draft";
import { flinkOf, hudiOf, pairThat, readsTablesOf, versionsArgument } from "../../model/versions/releases";

type Reporting = Pick<Draft, "args" | "problem">;

function checkVersions(draft: Reporting, { versions, others }: Job): void {
  if (draft.args.tableStateTtl !== undefined && !flinkOf(versions).hasStateTtlHint) {
    const able = versionsArgument(pairThat((pair) => flinkOf(pair).hasStateTtlHint));
    draft.problem("tableStateTtl", `Flink ${versions.flink} has one TTL for a whole job. Use stateTtl, or ${able}.`);
  }
  for (const table of others.filter(isHudiSource).filter((table) => !readsTablesOf(versions, table.versions))) {
    const message = `${subjectOf(table)} is written by Hudi ${table.versions.hudi}, which Hudi ${versions.hudi} cannot read. Give the job's sinks ${versionsArgument(table.versions)}.`;
    draft.problem("sources", message);
  }
  for (const table of others.filter(isHudiSource).filter(readsCommits)) {
    if (tableVersionOf(table) >= hudiOf(versions).oldestStreamedTable) continue;
    const able = versionsArgument(pairThat((pair) => hudiOf(pair).oldestStreamedTable <= tableVersionOf(table)));
    const message = `${subjectOf(table)} has table version ${tableVersionOf(table)}, whose changes Hudi ${versions.hudi} cannot read. Read a snapshot, or give the job's sinks and the source ${able}.`;
    draft.problem("sources", message);
  }
}

function checkLoad(draft: Reporting, job: Job): void {
  for (const { name, access, bounded, updates } of analyse(job).reads) {
    if (access === "scan" && (bounded === false || updates)) {
      const fault = updates ? "holds updates, which a batch job cannot read" : "never ends";
      draft.problem("mode", `"${name}" ${fault}. Read a snapshot, or remove the mode.`);
    }
  }
  for (const { table, statement } of job.writes.filter((write) => isBulkLoaded(write.table))) {
    if (statement.kind === "insert" && statement.partition.length === 0 && !statement.overwrite) continue;
    const message = `Only a plain INSERT INTO, with no PARTITION clause, can be deduplicated for ${subjectOf(table)}. Write it so, or remove bulkLoad.`;
    draft.problem("bulkLoad", message);
  }
}

function checkHudiReads(draft: Reporting, job: Job): void {
  for (const table of job.others.filter(isHudiSource)) {
    const reads = analyse(job).reads.filter(({ name }) => name === table.tableName);
    if (reads.every(({ access }) => (access === "lookup") === isLookedUp(table))) continue;
    const message = `${subjectOf(table)} needs the mode "lookup" for a lookup join, and another for any other read. Declare one for each.`;
    draft.problem("sources", message);
  }
}

export function checkJob(draft: Reporting, job: Job, predecessors: readonly Job[]): void {
  checkVersions(draft, job);
  checkHudiReads(draft, job);
  if (job.batch) checkLoad(draft, job);
  predecessors.forEach((before, index) => {
    const fault = before.batch ? !before.waitForRunning && "is not waited for" : "is no batch job, so it never ends";
    if (fault) draft.problem(`after[${index}]`, `${subjectOf(before)} ${fault}. Change that, or take it out.`);
  });
  if (job.restore?.from === "committed-offsets" && job.others.some(streamsHudi)) {
    draft.problem("restore.from", 'A Hudi table has no committed offsets. Use a timestamp, or "startFrom".');
  }
  for (const table of job.others.filter(({ options }) => options.connector === "hive")) {
    if (metastoreOf(job.platform) || HUDI.hiveUris.spellings[0] in table.options) continue;
    draft.problem(
      "platform",
      `${subjectOf(table)} is found through a metastore. Set the platform's catalog to one of type hive.`,
    );
  }
}
