import { CHECKPOINT_RULES } from "./job/checkpoints";
import { CONNECTOR_RULES } from "./connectors";
import { CREDENTIAL_RULES } from "./job/credentials";
import { HUDI_COLUMN_RULES } from "./hudi/columns";
import { HUDI_DEFINITION_RULES } from "./hudi/definitions";
import { HUDI_INDEX_RULES } from "./hudi/indexes";
import { HUDI_OPERATION_RULES } from "./hudi/operations";
import { HUDI_PARTITION_RULES } from "./hudi/partitions";
import { HUDI_TABLE_RULES } from "./hudi/table";
import { HUDI_TYPE_RULES } from "./hudi/types";
import { HUDI_WRITER_RULES } from "./hudi/writers";
import { JOB_RULES } from "./job/job";
import { JOB_CHANGE_RULES } from "./change/job";
import { KAFKA_RULES } from "./kafka/sources";
import { KAFKA_RECORD_RULES } from "./kafka/records";
import { MAINTENANCE_RULES } from "./maintenance/maintenance";
import { OPTION_RULES } from "./options";
import { RESOURCE_RULES } from "./job/resources";
import { RETENTION_RULES } from "./maintenance/retention";
import type { Rule } from "./engine/rule";
import { SIZING_RULES } from "./hudi/sizing";
import { SQL_RULES } from "./sql";
import { STATE_CHANGE_RULES } from "./change/state";
import { TABLE_CHANGE_RULES } from "./change/table";

export const RULES: readonly Rule[] = [
  ...HUDI_TABLE_RULES,
  ...HUDI_COLUMN_RULES,
  ...HUDI_TYPE_RULES,
  ...HUDI_PARTITION_RULES,
  ...HUDI_INDEX_RULES,
  ...HUDI_OPERATION_RULES,
  ...HUDI_WRITER_RULES,
  ...HUDI_DEFINITION_RULES,
  ...MAINTENANCE_RULES,
  ...RETENTION_RULES,
  ...KAFKA_RULES,
  ...KAFKA_RECORD_RULES,
  ...JOB_RULES,
  ...CHECKPOINT_RULES,
  ...RESOURCE_RULES,
  ...CREDENTIAL_RULES,
  ...OPTION_RULES,
  ...SIZING_RULES,
  ...SQL_RULES,
  ...CONNECTOR_RULES,
  ...TABLE_CHANGE_RULES,
  ...JOB_CHANGE_RULES,
  ...STATE_CHANGE_RULES,
];
