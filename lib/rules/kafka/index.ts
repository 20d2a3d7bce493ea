import type { Rule } from "../engine/rule";
import { BAD_RECORD_RULES } from "./bad-records";
import { DEBEZIUM_RULES } from "./debezium";
import { KAFKA_FACTORY_RULES } from "./factory";
import { KAFKA_DEFINITION_RULES } from "./definitions";
import { KAFKA_SECURITY_RULES } from "./security";
import { KAFKA_SINK_RULES } from "./sinks";
import { KAFKA_SOURCE_RULES } from "./sources";
import { KAFKA_TOPIC_RULES } from "./topics";
import { TRANSACTION_RULES } from "./transactions";

export const KAFKA_RULES: readonly Rule[] = [
  ...KAFKA_SOURCE_RULES,
  ...KAFKA_DEFINITION_RULES,
  ...KAFKA_FACTORY_RULES,
  ...KAFKA_SECURITY_RULES,
  ...BAD_RECORD_RULES,
  ...DEBEZIUM_RULES,
  ...KAFKA_SINK_RULES,
  ...TRANSACTION_RULES,
  ...KAFKA_TOPIC_RULES,
];
