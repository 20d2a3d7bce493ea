import type { Rule } from "./rule";
import { COLUMN_FIT_RULES } from "./sql-columns";
import { DIALECT_RULES } from "./sql-dialect";
import { EXPRESSION_RULES } from "./sql-expressions";
import { JOIN_RULES } from "./sql-joins";
import { LOOKUP_RULES } from "./sql-lookups";
import { REFERENCE_RULES } from "./sql-references";
import { STATE_RULES } from "./sql-state";
import { SYNTAX_RULES } from "./sql-syntax";

export const SQL_RULES: readonly Rule[] = [
  ...SYNTAX_RULES,
  ...REFERENCE_RULES,
  ...COLUMN_FIT_RULES,
  ...JOIN_RULES,
  ...LOOKUP_RULES,
  ...STATE_RULES,
  ...EXPRESSION_RULES,
  ...DIALECT_RULES,
];
