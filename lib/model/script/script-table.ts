import type { StatedFacts } from "./annotations";
import type { Declared } from "../arguments/declared";
import { shortHash } from "../../util/hash";
import { HUDI, HUDI_CATALOGUE, supersededBy } from "../hudi/keys";
import { type HudiTable, withDefaults } from "../hudi/table";
import { type KafkaTable, overlayKafkaOptions } from "../kafka/source";
import { type Key, type Options, read, type Setting } from "../options/options";
import type { TableDefinition } from "../tables/table";
import { HOUR } from "../options/units";
import type { Versions } from "../versions/versions";
import { hudiDefault, hudiOption, hudiValue } from "../versions/engine-keys";

export interface Usage {
  readonly file: string;
  readonly versions: Versions;
  readonly read: boolean;
  readonly written: boolean;
}

export function isHudi(table: TableDefinition): table is HudiTable {
  return "kind" in table && table.kind === "HudiSinkTable";
}

export function isKafka(table: TableDefinition): table is KafkaTable {
  return "kind" in table && table.kind === "KafkaSource";
}

export function hasKafkaConnector({ options }: TableDefinition): boolean {
  return options.connector === "kafka" || options.connector === "upsert-kafka";
}

function declaredAs(table: TableDefinition, file: string): Omit<Declared, "kind"> {
  return { id: `table:${file}:${table.origin!.statement.start}`, name: table.tableName, file, waivers: [] };
}

const WRITER_OPTION = /^(write\.(?!precombine\.field)|index\.(?!type)|compaction\.|clean\.|archive\.|hive_sync\.)/;
const LAYOUT_OPTION = /recordkey|precombine|ordering|index/;

/** A table that no statement uses shows by its options whom it is meant for. */
function isMeantForWriter({ options, primaryKey }: TableDefinition): boolean {
  const keys = Object.keys(options);
  if (keys.some((key) => WRITER_OPTION.test(key))) return true;
  if (keys.some((key) => key.startsWith("read."))) return false;
  return primaryKey.length > 0 || keys.some((key) => LAYOUT_OPTION.test(key));
}

/**
 * Makes a path that ends in a placeholder particular to its file. `${warehouse}/orders` is taken to be the same place
 * in all files, but `${path}` and `${warehouse}/${table}` are not, since each file may be submitted with its own
 * values.
 */
function ownPath(path: string, file: string): string {
  return path.replace(/>([^/>]*\/*)$/, `[${shortHash(file, 8)}]>$1`);
}

/**
 * What Hudi does for a writer whose DDL does not say. These are the catalogue's defaults, except where Hudi changes them
 * as it reads the DDL.
 */
function engineDefaults(table: HudiTable): Setting[] {
  const { options, columns, primaryKey, versions } = table;
  const declared = (wanted: Key<boolean | number>): Setting => [wanted, hudiDefault(wanted, versions)];
  // A default that names a column, such as `ts`, counts only if the table has that column.
  const defaultColumn = (wanted: Key<string[]>): string | undefined =>
    hudiValue({}, wanted, versions)?.find((name) => columns.some((column) => column.name === name));
  const retained = hudiOption(table, HUDI.retainedCommits);
  // Hudi moves the default archive bounds above a retention that reaches them.
  const raised = retained >= hudiDefault(HUDI.minCommits, versions) && read(options, HUDI.minCommits) === undefined;
  const operation = options["write.operation"] ?? hudiDefault(HUDI.operation, versions);
  // Hudi turns precombining on for these.
  const upsertsCopyOnWrite = hudiOption(table, HUDI.tableType) === "COPY_ON_WRITE" && operation === "upsert";
  return [
    [HUDI.recordKey, primaryKey.length === 0 ? defaultColumn(HUDI.recordKey) : undefined],
    [HUDI.precombineField, defaultColumn(HUDI.precombineField)],
    [HUDI.precombine, upsertsCopyOnWrite || undefined],
    ...[HUDI.metadataTable, HUDI.deltaCommits, HUDI.cleans, HUDI.archives].map(declared),
    [HUDI.retainedCommits, retained],
    raised ? [HUDI.minCommits, retained + 10] : declared(HUDI.minCommits),
    raised ? [HUDI.maxCommits, retained + 20] : declared(HUDI.maxCommits),
  ];
}

/**
 * Merges a script's Hudi options, and drops the old names that Hudi never reads. A component's are rewritten instead.
 */
export function overlayHudiOptions(versions: Versions, ...layers: readonly Options[]): Options {
  // Several writers get lazy cleaning from Hudi, whichever name asks for it.
  const counts = ([key]: [string, string]): boolean =>
    HUDI_CATALOGUE.find(key) === HUDI.failedWrites || supersededBy(versions, key) === undefined;
  return HUDI_CATALOGUE.overlay(
    versions,
    ...layers.map((layer) => Object.fromEntries(Object.entries(layer).filter(counts))),
  );
}

export function scriptHudiTable(table: TableDefinition, usage: Usage): HudiTable {
  const { file, versions, read: isRead, written } = usage;
  const { updateWindow, rowsMove = false, maintainedBy }: StatedFacts = table.facts;
  const options = overlayHudiOptions(versions, table.options);
  const model: HudiTable = {
    ...table,
    ...declaredAs(table, file),
    kind: "HudiSinkTable",
    versions,
    ownVersions: true,
    database: read(options, HUDI.database) ?? table.origin!.database,
    options: options.path === undefined ? options : { ...options, path: ownPath(options.path, file) },
    rowsMove,
    updateWindow,
    compactEvery: HOUR,
    maintainedBy,
    existing: false,
    retired: false,
    readOnly: !written && (isRead || !isMeantForWriter(table)),
    unused: !written && !isRead,
  };
  return model.readOnly ? model : withDefaults(model, engineDefaults(model));
}

export function scriptKafkaTable(table: TableDefinition, file: string): KafkaTable {
  const { partitions }: StatedFacts = table.facts;
  const options = overlayKafkaOptions(table.options);
  return { ...table, ...declaredAs(table, file), kind: "KafkaSource", options, partitions, badRecords: "fail" };
}

/** A script's table, as the model that a component of its connector has. */
export function scriptTable(table: TableDefinition, usage: Usage): TableDefinition {
  if (table.options.connector === "hudi") return scriptHudiTable(table, usage);
  return hasKafkaConnector(table) ? scriptKafkaTable(table, usage.file) : table;
}
