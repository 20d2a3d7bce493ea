import type { Rule } from "../engine/rule";
import { DUTY_RULES } from "./duties";
import { READER_LAG_RULES } from "./reader-lag";
import { REMOVAL_RULES } from "./removal";
import { MAINTENANCE_RESOURCE_RULES } from "./resources";
import { RETENTION_RULES } from "./retention";
import { SCHEDULE_RULES } from "./schedule";
import { SPARK_RULES } from "./spark";

export const MAINTENANCE_RULES: readonly Rule[] = [
  ...DUTY_RULES,
  ...SCHEDULE_RULES,
  ...MAINTENANCE_RESOURCE_RULES,
  ...RETENTION_RULES,
  ...READER_LAG_RULES,
  ...REMOVAL_RULES,
  ...SPARK_RULES,
];
