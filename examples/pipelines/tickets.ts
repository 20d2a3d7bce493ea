/** The plain pipeline that several recipes put in different surroundings. */
import {
  CompactionCronJob,
  type CompactionCronJobArgs,
  type FlinkPlatform,
  FlinkSqlJob,
  type FlinkSqlJobArgs,
  HudiSinkTable,
  type HudiSinkTableArgs,
  KafkaSource,
  type KafkaSourceArgs,
} from "pulumi-flink-hudi";
import { checkpoint, compactEvery, reader, schedule, topic } from "./site";

export const columns = {
  ticket_id: "BIGINT NOT NULL",
  status: "STRING",
  update_time: "TIMESTAMP(3) NOT NULL",
  created_day: "STRING NOT NULL",
} as const;

interface Differences {
  readonly source?: Partial<KafkaSourceArgs<typeof columns>>;
  readonly table?: Partial<HudiSinkTableArgs<typeof columns>>;
  readonly job?: Partial<FlinkSqlJobArgs>;
  readonly cronJob?: Partial<CompactionCronJobArgs>;
}

export function tickets(platform: FlinkPlatform, differences: Differences): void {
  const source = new KafkaSource("updates", {
    ...topic("tickets"),
    ...reader("tickets"),
    columns,
    ...differences.source,
  });
  const table = new HudiSinkTable("tickets", {
    platform,
    columns,
    primaryKey: ["ticket_id"],
    precombineField: "update_time",
    partitionBy: ["created_day"],
    index: { type: "bucket", buckets: 2 },
    compactEvery,
    ...differences.table,
  });
  const sql = "INSERT INTO tickets SELECT * FROM updates";
  new FlinkSqlJob("ingest", { platform, checkpoint, sources: [source], sinks: [table], sql, ...differences.job });
  new CompactionCronJob("upkeep", { platform, schedule, tables: [table], ...differences.cronJob });
}
