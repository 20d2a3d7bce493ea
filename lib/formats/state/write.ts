import { storedColumns } from "../../model/tables/columns";
import { expireAfterOf } from "../../model/hudi/upkeep";
import { storedType } from "../../model/tables/widening";
import { decisionOf } from "../../model/workloads/decision";
import { HUDI_READ } from "../../model/options/connector-keys";
import { shortHash } from "../../util/hash";
import { streamsHudi } from "../../model/hudi/source";
import { type HudiTable, pathOf, qualifiedName, tableLocation } from "../../model/hudi/table";
import type { Job } from "../../model/workloads/job";
import { KAFKA } from "../../model/kafka/keys";
import { type KafkaTable, topicsOf } from "../../model/kafka/source";
import { layoutOf, storeLayout } from "./layout";
import { runOf } from "../../model/workloads/load";
import { BY_NAME, HUDI } from "../../model/hudi/keys";
import { read, textOf } from "../../model/options/options";
import type { OtherTable } from "../../model/tables/other-table";
import type { JobRecord, ReaderRecord, SourceRecord, TableRecord } from "./records";
import { isUnknown } from "../../model/arguments/unknown";
import { deploymentOf } from "../../model/workloads/workload";
import { typeText } from "../../sql/emit/ddl";
import { stateRecord } from "./kept-state";
import { recordOperators } from "./operators";

/** @param declared The same table before its Outputs were known. */
export function tableRecord(table: HudiTable, declared: HudiTable): TableRecord {
  return {
    tableName: table.tableName,
    platform: table.platformName,
    path: pathOf(table),
    location: isUnknown(pathOf(table)) ? undefined : shortHash(tableLocation(table), 20),
    spelling: shortHash(
      JSON.stringify([qualifiedName(declared), declared.statedPath?.replace(/<unknown:.*?>/g, "?")]),
      20,
    ),
    versions: table.versions,
    tableVersion: read(table.options, HUDI.tableVersion),
    layout: storeLayout(layoutOf(table)),
    columns: storedColumns(table.columns).map(({ name, type }) => ({ name, type: typeText(storedType(type)) })),
    byName: BY_NAME in table.options || undefined,
    expireAfter: expireAfterOf(table),
    recreated: table.recreated,
  };
}

/** A hash that does not depend on the order of the brokers. */
export function brokersHash(servers: string | undefined): string | undefined {
  if (servers === undefined || isUnknown(servers)) return undefined;
  return shortHash([...new Set(servers.toLowerCase().split(/[\s,]+/))].sort().join(), 20);
}

function sourceRecord(source: KafkaTable): SourceRecord {
  const pattern = textOf(source.options, KAFKA.topicPattern);
  const start = [KAFKA.startup, KAFKA.startTimestamp, KAFKA.startOffsets].map((key) => textOf(source.options, key));
  return {
    tableName: source.tableName,
    topics: pattern === undefined ? topicsOf(source) : [pattern],
    startFrom: start.filter(Boolean).join(" "),
    brokers: brokersHash(textOf(source.options, KAFKA.bootstrapServers)),
  };
}

function readerRecord(table: OtherTable): ReaderRecord {
  return {
    tableName: table.tableName,
    place: shortHash(tableLocation(table).replace(/<unknown:.*?>/g, "?"), 20),
    startFrom: textOf(table.options, HUDI_READ.startCommit) ?? "latest",
  };
}

/**
 * @param declared The same job before its Outputs were known.
 * @param only The one table to record, so that a job with many does not repeat them all in the guard of each.
 */
export function jobRecord(job: Job, declared: Job, only?: HudiTable): JobRecord {
  const decision = decisionOf(declared);
  const readers = declared.others.filter(streamsHudi).map(readerRecord);
  const brief = only !== undefined && only.id !== job.writes[0]?.declared.id;
  return {
    deployment: deploymentOf(job),
    suspended: job.suspended,
    fingerprint: job.fingerprint,
    decision,
    start: decision,
    state: job.batch ? undefined : stateRecord(declared),
    operators: job.batch || brief ? undefined : recordOperators(declared),
    brief: brief || undefined,
    sources: job.sources.map(sourceRecord),
    tables: job.writes.flatMap(({ declared: table }, index) =>
      only && table.id !== only.id ? [] : tableRecord(table, declared.writes[index]!.declared),
    ),
    readers: readers.length > 0 ? readers : undefined,
    run: job.batch ? runOf(declared) : undefined,
  };
}
