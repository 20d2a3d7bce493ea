/** A batch job, which loads its tables once. */
import { HUDI_READ } from "../options/connector-keys";
import { shortHash } from "../../util/hash";
import { HUDI } from "../hudi/keys";
import { type HudiTable, pathOf, tableLocation, withOverrides } from "../hudi/table";
import type { Job } from "./job";
import { KAFKA } from "../kafka/keys";
import { read, textOf, toOptions } from "../options/options";
import { withoutCounts } from "../arguments/unknown";

const INPUT = [
  ...[KAFKA.topic, KAFKA.topicPattern, KAFKA.startup, KAFKA.startTimestamp, KAFKA.startOffsets],
  ...[HUDI_READ.startCommit, HUDI_READ.endCommit],
];

/**
 * Identifies a batch job's run, so that one that has finished is not loaded again. It hashes the SQL, the schemas, what
 * is read, where it goes, and `restartNonce`. It is stored beside the job's state, so no release may change it.
 */
export function runOf(job: Job): string {
  const inputs = [...job.sources, ...job.others].map(({ tableName, options }) => [
    tableName,
    options["table-name"] ?? null,
    ...INPUT.map((key) => textOf(options, key) ?? null),
  ]);
  const places = [...job.others, ...job.sinks].filter(pathOf).map(tableLocation).map(withoutCounts);
  const parts = [inputs.map((each) => withoutCounts(JSON.stringify(each))).sort(), places.sort()];
  return shortHash(JSON.stringify([job.fingerprint, ...parts, job.restartNonce ?? null]), 16);
}

export function isBulkLoaded(table: HudiTable): boolean {
  return read(table.options, HUDI.operation) === "bulk_insert";
}

const FOR_EVER = 1_000_000;

/**
 * The table as a batch job declares it to Flink. Hudi's sync to the metastore is off, because the runner syncs when the
 * load is complete. Where the CronJob cleans and archives, the job's own retention is endless: Hudi 0.14 cleans at
 * start even with cleaning off, and a job without checkpoints has no interval to work the real retention out from.
 */
export function asLoaded(table: HudiTable): HudiTable {
  const keeps = read(table.options, HUDI.cleans) === false && read(table.options, HUDI.archives) === false;
  return withOverrides(
    table,
    toOptions(table.versions, [
      [HUDI.hiveSync, read(table.options, HUDI.hiveSync) && false],
      [HUDI.retainedCommits, keeps ? FOR_EVER : undefined],
      [HUDI.minCommits, keeps ? FOR_EVER + 2 : undefined],
      [HUDI.maxCommits, keeps ? FOR_EVER + 20 : undefined],
    ]),
  );
}

/** Where a namespace's batch jobs note what they have appended. No deployment can have this name. */
export function loadNotesOf({ platform, namespace }: Job): string {
  return `${platform.stateUri}/${namespace}/_loads`;
}
