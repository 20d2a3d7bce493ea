import type { Rule } from "./engine/rule";
import { CHANGE_RULES } from "./change";
import { CLICKHOUSE_RULES } from "./clickhouse";
import { DORIS_RULES } from "./doris";
import { ELASTICSEARCH_RULES } from "./elasticsearch";
import { EXTERNAL_RULES } from "./external";
import { HBASE_RULES } from "./hbase";
import { HIVE_RULES } from "./hive";
import { HUDI_RULES } from "./hudi";
import { JDBC_RULES } from "./jdbc";
import { JOB_RULES } from "./job";
import { KAFKA_RULES } from "./kafka";
import { MAINTENANCE_RULES } from "./maintenance";
import { OPTION_RULES } from "./options";
import { REDIS_RULES } from "./redis";
import { SQL_RULES } from "./sql";

/** Each folder holds the rules whose ids start with its name. A declaration's findings come in this order. */
export const RULES: readonly Rule[] = [
  ...HUDI_RULES,
  ...MAINTENANCE_RULES,
  ...JOB_RULES,
  ...OPTION_RULES,
  ...SQL_RULES,
  ...KAFKA_RULES,
  ...EXTERNAL_RULES,
  ...JDBC_RULES,
  ...CLICKHOUSE_RULES,
  ...DORIS_RULES,
  ...HBASE_RULES,
  ...ELASTICSEARCH_RULES,
  ...REDIS_RULES,
  ...HIVE_RULES,
  ...CHANGE_RULES,
];
