import type { Rule } from "../engine/rule";
import { INVALID_VALUE_RULES } from "./invalid-value";
import { NO_EFFECT_RULES } from "./no-effect";
import { UNKNOWN_OPTION_RULES } from "./unknown";

export const OPTION_RULES: readonly Rule[] = [...UNKNOWN_OPTION_RULES, ...INVALID_VALUE_RULES, ...NO_EFFECT_RULES];
