import type { Rule } from "../engine/rule";
import { EXPIRY_CHANGE_RULES } from "./expiry";
import { FLINK_MAJOR_RULES } from "./flink-major";
import { BROKER_CHANGE_RULES } from "./kafka-brokers";
import { MAX_PARALLELISM_CHANGE_RULES } from "./max-parallelism";
import { STATE_COMPATIBILITY_RULES } from "./state-compatibility";
import { STATE_LOSS_RULES } from "./state-loss";
import { TABLE_CHANGE_RULES } from "./table";
import { TABLE_PATH_RULES } from "./table-path";
import { TTL_CHANGE_RULES } from "./ttl";

export const CHANGE_RULES: readonly Rule[] = [
  ...TABLE_CHANGE_RULES,
  ...EXPIRY_CHANGE_RULES,
  ...BROKER_CHANGE_RULES,
  ...TABLE_PATH_RULES,
  ...STATE_COMPATIBILITY_RULES,
  ...FLINK_MAJOR_RULES,
  ...STATE_LOSS_RULES,
  ...MAX_PARALLELISM_CHANGE_RULES,
  ...TTL_CHANGE_RULES,
];
