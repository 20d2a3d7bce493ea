import { type JobProposal, KEY_CHECK, type TableProposal } from "./change";
import { HUDI_READ } from "../../model/options/connector-keys";
import { decisionByComponent } from "../../model/workloads/decision";
import { type Declared, type Kind, subjectOf } from "../../model/arguments/declared";
import { HUDI } from "../../model/hudi/keys";
import { streamsHudi } from "../../model/hudi/source";
import { type HudiTable, keyOf, partitionColumnsOf, usesStateIndex } from "../../model/hudi/table";
import { activeRestore, type Job } from "../../model/workloads/job";
import { KAFKA } from "../../model/kafka/keys";
import { appendedOthers, appendedTables } from "../../model/workloads/appends";
import { statedMaxParallelism } from "../../model/workloads/max-parallelism";
import { read } from "../../model/options/options";
import { type Policy, policyOf } from "../../model/platform/policy";
import { detailOperators } from "./operators";
import { jobRecord, tableRecord } from "./write";

/** What waivers and policies need of a declaration. */
function partyOf<K extends Kind>(declared: Declared<K>): Declared<K> & { policy: Policy } {
  const { kind, id, name, waivers } = declared;
  return { kind, id, name, waivers, policy: policyOf(declared) };
}

/** @param declared The same table before its Outputs were known. */
export function tableProposal(table: HudiTable, declared: HudiTable): TableProposal {
  return {
    ...partyOf(table),
    record: tableRecord(table, declared),
    ownVersions: table.ownVersions,
    ownTableVersion: table.ownTableVersion,
    maintainedBy: table.maintainedBy,
    retired: table.retired,
    ambiguousKey: keyOf(table).length === 1 && partitionColumnsOf(table).length > 1,
    keysChecked: KEY_CHECK in table.options,
    synced: read(table.options, HUDI.hiveSync) || undefined,
  };
}

/** @param declared The same job before its Outputs were known. */
export function jobProposal(job: Job, declared: Job): JobProposal {
  const restore = activeRestore(job);
  const from = restore?.from;
  return {
    ...partyOf(job),
    record: jobRecord(job, declared),
    tables: job.writes.map((write, index) => tableProposal(write.declared, declared.writes[index]!.declared)),
    statesRestore: job.restore !== undefined,
    from: typeof from !== "object" ? from : "savepoint" in from ? "savepoint" : "timestamp",
    decisionByComponent: decisionByComponent(declared),
    maxParallelism: statedMaxParallelism(job),
    allowNonRestoredState: restore?.allowNonRestoredState ?? false,
    drop: restore?.drop,
    operators: job.batch ? undefined : detailOperators(declared),
    existing: job.existing,
    appended: [...appendedTables(job), ...appendedOthers(job)],
    latestSources: [
      ...job.sources.filter(({ options }) => read(options, KAFKA.startup) === "latest-offset"),
      ...job.others.filter((table) => streamsHudi(table) && read(table.options, HUDI_READ.startCommit) === undefined),
    ].map(subjectOf),
    backfilled: job.sinks
      .filter(({ id }) => job.after.some(({ tables }) => tables.includes(id)))
      .map(({ tableName }) => tableName),
    unloadedIndexes: job.writes
      .filter(({ table }) => usesStateIndex(table) && !read(table.options, HUDI.indexBootstrap))
      .map(({ table }) => subjectOf(table)),
  };
}
