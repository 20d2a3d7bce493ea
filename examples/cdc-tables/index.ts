import { readFileSync } from "node:fs";
import * as pulumi from "@pulumi/pulumi";
import {
  CompactionCronJob,
  FlinkPlatform,
  FlinkSqlJob,
  HudiSinkTable,
  KafkaSource,
  type Restore,
} from "pulumi-flink-hudi";
import { parse } from "yaml";

/** One entry of tables.yaml. The components check each value, and name the table that has a wrong one. */
interface Table {
  readonly key: string[];
  readonly columns: Record<string, string>;
  /** The bucket count, which cannot change once the table is written. Default: 4. */
  readonly buckets?: number;
  /** Its topic's partition count. Default: 1. */
  readonly partitions?: number;
  /** The line that a preview or a diff asks for after an edit of the columns. */
  readonly restore?: Restore;
}

const config = new pulumi.Config();
const databases = parse(readFileSync(config.require("tablesFile"), "utf8")) as Record<string, Record<string, Table>>;

const platform = new FlinkPlatform("lake", {
  versions: { flink: "1.20", hudi: "1.2" },
  namespace: "cdc",
  stateUri: `s3a://${config.require("bucket")}/flink`,
  warehouseUri: `s3a://${config.require("bucket")}/warehouse`,
});

/** Each table has a job of its own, so that an edit of one restarts no other. */
function replicate(
  database: string,
  name: string,
  { key, buckets = 4, partitions = 1, ...table }: Table,
): HudiSinkTable {
  const id = `${database}_${name}`;
  // Of two rows with one key, the one with the later updated_at wins.
  const columns: Record<string, string> = { updated_at: "BIGINT NOT NULL", ...table.columns };
  const source = new KafkaSource(`${id}_changes`, {
    bootstrapServers: config.require("bootstrapServers"),
    topic: `cdc.${database}.${name}`,
    groupId: `lake-${id}`,
    partitions,
    format: "debezium-json",
    startFrom: "earliest",
    rateLimit: 2000 * partitions,
    columns,
    // With a key, an update needs no old row and a delete only its key, which is all that PostgreSQL logs by default.
    primaryKey: key,
    // Debezium's default. Without the schema envelope, "1234" could also be a number.
    decoding: { decimals: "base64" },
  });
  const sink = new HudiSinkTable(id, {
    platform,
    columns,
    primaryKey: key,
    precombineField: "updated_at",
    index: { type: "bucket", buckets },
  });
  new FlinkSqlJob(id.replaceAll("_", "-"), {
    platform,
    sources: [source],
    sinks: [sink],
    sql: `INSERT INTO ${id} SELECT * FROM ${id}_changes`,
    restore: table.restore,
  });
  return sink;
}

Object.entries(databases).forEach(([database, tables], index) => {
  new CompactionCronJob(`${database}-compaction`, {
    platform,
    tables: Object.entries(tables).map(([name, table]) => replicate(database, name, table)),
    // Spread over the hour, so that the pods need not all find room at once.
    schedule: `${(index * 12) % 60} * * * *`,
  });
});
