import type { Rule } from "../engine/rule";
import { CHECKPOINT_RULES } from "./checkpoints";
import { CREDENTIAL_RULES } from "./credentials";
import { DURABLE_STATE_RULES } from "./durable-state";
import { IMAGE_RULES } from "./image";
import { JOB_NAME_RULES } from "./names";
import { PARALLELISM_RULES } from "./parallelism";
import { QUERY_SETTING_RULES } from "./query-settings";
import { RESOURCE_RULES } from "./resources";
import { STATE_TTL_RULES } from "./state-ttl";
import { TOP_N_CACHE_RULES } from "./topn-cache";
import { AUDIT_RULES } from "./audit";
import { REPAIR_RULES } from "./repairs";

export const JOB_RULES: readonly Rule[] = [
  ...JOB_NAME_RULES,
  ...PARALLELISM_RULES,
  ...QUERY_SETTING_RULES,
  ...IMAGE_RULES,
  ...CHECKPOINT_RULES,
  ...STATE_TTL_RULES,
  ...DURABLE_STATE_RULES,
  ...RESOURCE_RULES,
  ...CREDENTIAL_RULES,
  ...TOP_N_CACHE_RULES,
  ...AUDIT_RULES,
  ...REPAIR_RULES,
];
