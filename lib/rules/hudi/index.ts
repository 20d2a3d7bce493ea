import type { Rule } from "../engine/rule";
import { HUDI_COLUMN_RULES } from "./columns";
import { CONCURRENT_PARTITION_RULES } from "./concurrent-partitions";
import { HUDI_DEFINITION_RULES } from "./definitions";
import { HIVE_SYNC_RULES } from "./hive-sync";
import { HUDI_INDEX_RULES } from "./indexes";
import { HUDI_KEY_RULES } from "./keys";
import { HUDI_TYPE_RULES } from "./misread-types";
import { HUDI_NAME_RULES } from "./names";
import { HUDI_OPERATION_RULES } from "./operations";
import { PARTIAL_UPDATE_RULES } from "./partial-updates";
import { HUDI_PARTITION_RULES } from "./partitions";
import { HUDI_PATH_RULES } from "./path";
import { READ_START_RULES } from "./read-starts";
import { HUDI_READER_RULES } from "./readers";
import { SIZING_RULES } from "./sizing";
import { STORAGE_LOCK_RULES } from "./storage-lock";
import { VERSION_RULES } from "./versions";
import { HUDI_WRITE_OPTION_RULES } from "./write-options";
import { HUDI_WRITER_RULES } from "./writers";
import { WRITTEN_ROW_RULES } from "./written-rows";

export const HUDI_RULES: readonly Rule[] = [
  ...HUDI_NAME_RULES,
  ...HUDI_PATH_RULES,
  ...HUDI_WRITE_OPTION_RULES,
  ...HIVE_SYNC_RULES,
  ...HUDI_KEY_RULES,
  ...HUDI_COLUMN_RULES,
  ...HUDI_TYPE_RULES,
  ...HUDI_PARTITION_RULES,
  ...HUDI_INDEX_RULES,
  ...HUDI_OPERATION_RULES,
  ...HUDI_WRITER_RULES,
  ...STORAGE_LOCK_RULES,
  ...HUDI_DEFINITION_RULES,
  ...SIZING_RULES,
  ...HUDI_READER_RULES,
  ...READ_START_RULES,
  ...VERSION_RULES,
  ...WRITTEN_ROW_RULES,
  ...PARTIAL_UPDATE_RULES,
  ...CONCURRENT_PARTITION_RULES,
];
