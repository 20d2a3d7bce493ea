/** What a scan of each connector gives. */
import { HUDI, HUDI_CATALOGUE } from "../../model/hudi/keys";
import { overlayKafkaOptions } from "../../model/kafka/source";
import { type Options, textOf } from "../../model/options/options";
import type { TableDefinition } from "../../model/tables/table";
import { isUnknown } from "../../model/arguments/unknown";
import type { Versions } from "../../model/versions/versions";
import type { Maybe } from "./results";
import { allOf, anyOf, not } from "./rows";

const CHANGE_FORMATS = /^(debezium-json|debezium-avro-confluent|canal-json|maxwell-json|ogg-json|changelog-json)$/;
const PLAIN_FORMATS = /^(json|csv|avro|avro-confluent|raw|parquet|orc|protobuf)$/;
/** A scan of these is one query. */
const DATABASES = /^(jdbc|hbase-.*|clickhouse|doris|starrocks|dws|mongodb)$/;

export function withHint(table: TableDefinition, hint: Options, versions: Versions): TableDefinition {
  if (Object.keys(hint).length === 0) return table;
  const { options } = table;
  if (options.connector === "hudi") return { ...table, options: HUDI_CATALOGUE.overlay(versions, options, hint) };
  const kafka = options.connector?.endsWith("kafka");
  return { ...table, options: kafka ? overlayKafkaOptions(options, hint) : { ...options, ...hint } };
}

/** Whether an option's value passes a test. One that is not set does not. */
function holds(table: TableDefinition, value: string | undefined, test: RegExp): Maybe {
  if (value === undefined) return table.origin?.allOptions === false ? undefined : false;
  return isUnknown(value) ? undefined : test.test(value);
}

function isOn(table: TableDefinition, value: string | undefined): Maybe {
  return holds(table, value, /^true$/i);
}

function streamsHudi(table: TableDefinition): Maybe {
  return isOn(table, table.options["read.streaming.enabled"]);
}

/** Whether a scan gives updates and deletes as such. */
export function isChangelog(table: TableDefinition): Maybe {
  const { options } = table;
  const { connector = "" } = options;
  if (connector === "upsert-kafka" || connector.endsWith("-cdc")) return true;
  if (connector === "hudi") {
    const cdc = isOn(table, textOf(options, HUDI.cdc));
    const ranged = holds(table, options["read.start-commit"] ?? options["read.end-commit"], /./);
    const logged = anyOf(cdc, isOn(table, textOf(options, HUDI.changelog)));
    return anyOf(allOf(streamsHudi(table), logged), allOf(ranged, cdc));
  }
  if (connector === "kafka" || connector === "filesystem") {
    const format = options["value.format"] ?? options.format ?? "";
    return CHANGE_FORMATS.test(format) || (PLAIN_FORMATS.test(format) ? false : undefined);
  }
  return DATABASES.test(connector) || connector === "datagen" || connector === "hive" ? false : undefined;
}

export function scanEnds(table: TableDefinition): Maybe {
  const { options } = table;
  const { connector = "" } = options;
  switch (connector) {
    case "kafka":
    case "upsert-kafka":
      return holds(table, options["scan.bounded.mode"], /^(?!unbounded$)/i);
    case "hudi":
      return not(streamsHudi(table));
    case "hive":
      return not(isOn(table, options["streaming-source.enable"]));
    case "filesystem":
      return not(holds(table, options["source.monitor-interval"], /./));
    case "datagen":
      return anyOf(
        holds(table, options["number-of-rows"], /./),
        Object.entries(options).some(([key, value]) => /^fields\..+\.kind$/.test(key) && value === "sequence"),
      );
  }
  if (connector.endsWith("-cdc")) return holds(table, options["scan.startup.mode"], /^snapshot$/i);
  return DATABASES.test(connector) || undefined;
}
