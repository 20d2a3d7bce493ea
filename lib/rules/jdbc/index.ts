import type { Rule } from "../engine/rule";
import { JDBC_SINK_RULES } from "./sinks";
import { JDBC_TYPE_RULES } from "./types";

export const JDBC_RULES: readonly Rule[] = [...JDBC_TYPE_RULES, ...JDBC_SINK_RULES];
