/** The model that KafkaSinkTable, HudiSourceTable, JdbcTable and ConnectorTable share. */
import type * as z from "zod";
import type { Declared, Identity, OtherKind } from "../arguments/declared";
import type { Options } from "../options/options";
import type { TableDefinition, tableShape } from "./table";
import type { Versions } from "../versions/versions";

export interface OtherTable extends Declared<OtherKind>, TableDefinition {
  /** The Maven coordinates of the jars that it names. */
  readonly jars: readonly string[];
  /** For a HudiSourceTable: the versions of the table's writer. */
  readonly versions?: Versions;
}

type Settings = Omit<z.infer<z.ZodObject<typeof tableShape>>, "columns"> & {
  readonly columns: TableDefinition["columns"];
  readonly options: Options;
  readonly primaryKey: readonly string[];
  readonly partitionBy?: readonly string[];
  readonly jars?: readonly string[];
};

/** All but its effective options. */
export function otherTable(kind: OtherKind, identity: Identity, settings: Settings): Omit<OtherTable, "options"> {
  const { waivers, comment, columns, watermark, facts, primaryKey, partitionBy = [], jars = [] } = settings;
  const tableName = settings.tableName ?? identity.name;
  const definition = { tableName, comment, columns, watermark, facts, primaryKey, partitionBy };
  return { ...identity, ...definition, kind, waivers, jars, statedOptions: settings.options };
}
