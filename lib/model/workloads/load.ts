/** What is particular to a batch job. */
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
 * Names one run: a job whose run has finished does not load again. It covers the SQL, the schemas, what is read, where
 * it goes, and `restartNonce`. It is stored beside the job's state, so the same job must keep it in every release.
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
 * The table as a batch job declares it to Flink. The runner syncs it, once all of it is there. Hudi 0.14 cleans as it
 * starts whatever it is told, and a job with no checkpoints cannot count its table's retention, so it keeps everything.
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
