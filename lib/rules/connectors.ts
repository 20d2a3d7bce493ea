import { CLICKHOUSE_RULES } from "./clickhouse";
import { DORIS_RULES } from "./doris";
import { ELASTICSEARCH_RULES } from "./elasticsearch";
import { EXTERNAL_RULES } from "./external";
import { HBASE_RULES } from "./hbase";
import { HIVE_RULES } from "./hive";
import { HUDI_READER_RULES } from "./hudi/readers";
import { HUDI_SHARING_RULES } from "./hudi/sharing";
import { JDBC_RULES } from "./jdbc";
import { KAFKA_SINK_RULES } from "./kafka/sinks";
import { KAFKA_TOPIC_RULES } from "./kafka/topics";
import { OTHER_ENGINE_RULES } from "./hudi/other-engines";
import { REDIS_RULES } from "./redis";
import type { Rule } from "./engine/rule";

export const CONNECTOR_RULES: readonly Rule[] = [
  ...KAFKA_SINK_RULES,
  ...KAFKA_TOPIC_RULES,
  ...HUDI_READER_RULES,
  ...HUDI_SHARING_RULES,
  ...OTHER_ENGINE_RULES,
  ...EXTERNAL_RULES,
  ...JDBC_RULES,
  ...CLICKHOUSE_RULES,
  ...DORIS_RULES,
  ...HBASE_RULES,
  ...ELASTICSEARCH_RULES,
  ...REDIS_RULES,
  ...HIVE_RULES,
];
