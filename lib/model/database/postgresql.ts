/** Reads what `pg_dump --schema-only` writes, from the tree of PostgreSQL's own parser. */
import { listAt, valueAt } from "../../util/plain";
import { type DumpColumn, DumpError, type DumpTable, type Parser } from "./dump";
import { type PostgresqlType, postgresqlMapping } from "./postgresql-types";

interface Table {
  readonly schema: string;
  readonly name: string;
  readonly columns: Map<string, DumpColumn>;
  readonly uniqueKeys: string[][];
  readonly partitions: Table[];
  primaryKey: string[];
  isPartition: boolean;
  fault?: string;
  comment?: string;
}

/** The nodes of one kind in a list. */
function nodesIn(tree: unknown, list: string, kind: string): unknown[] {
  return listAt(tree, list).flatMap((item) => valueAt(item, [kind]) ?? []);
}

function textAt(tree: unknown, ...path: string[]): string | undefined {
  const value = valueAt(tree, path);
  return typeof value === "string" ? value : undefined;
}

function namesIn(tree: unknown, list: string): string[] {
  return nodesIn(tree, list, "String").map((node) => textAt(node, "sval")!);
}

function typeOf(node: unknown): PostgresqlType {
  return {
    names: namesIn(node, "names"),
    // The tree leaves a zero out.
    numbers: nodesIn(node, "typmods", "A_Const").map((number) => Number(valueAt(number, ["ival", "ival"]) ?? 0)),
    dimensions: nodesIn(node, "arrayBounds", "Integer").length,
  };
}

function qualified(names: readonly string[]): string {
  return (names.length === 1 ? ["public", ...names] : names).join(".");
}

function placeOf(relation: unknown): { schema: string; name: string } {
  return { schema: textAt(relation, "schemaname") ?? "public", name: textAt(relation, "relname")! };
}

const GENERATED = "PostgreSQL logs no generated column, so only a snapshot would have its values.";

class Database {
  readonly tables = new Map<string, Table>();
  private readonly types = new Map<string, PostgresqlType | "enum">();

  readonly statements: Readonly<Record<string, (node: unknown) => unknown>> = {
    CreateEnumStmt: (node) => this.types.set(qualified(namesIn(node, "typeName")), "enum"),
    CreateDomainStmt: (node) =>
      this.types.set(qualified(namesIn(node, "domainname")), typeOf(valueAt(node, ["typeName"]))),
    CreateStmt: (node) => this.create(node),
    AlterTableStmt: (node) => this.alter(node),
    CommentStmt: (node) => this.comment(node),
  };

  private find(relation: unknown): Table | undefined {
    return this.tables.get(JSON.stringify(placeOf(relation)));
  }

  private create(node: unknown): void {
    const relation = valueAt(node, ["relation"]);
    const parents = nodesIn(node, "inhRelations", "RangeVar").flatMap((parent) => this.find(parent) ?? []);
    const table: Table = {
      ...placeOf(relation),
      columns: new Map(parents.flatMap(({ columns }) => [...columns])),
      primaryKey: [],
      uniqueKeys: [],
      partitions: [],
      isPartition: valueAt(node, ["partbound"]) !== undefined,
      fault:
        textAt(relation, "relpersistence") === "p"
          ? undefined
          : "It is unlogged, so Debezium gets none of its changes.",
    };
    if (table.isPartition) parents[0]?.partitions.push(table);
    for (const column of nodesIn(node, "tableElts", "ColumnDef")) this.addColumn(table, column);
    for (const constraint of nodesIn(node, "tableElts", "Constraint"))
      addKey(table, constraint, namesIn(constraint, "keys"));
    this.tables.set(JSON.stringify(placeOf(relation)), table);
  }

  private addColumn(table: Table, node: unknown): void {
    const [name, type] = [textAt(node, "colname")!, valueAt(node, ["typeName"])];
    const constraints = new Map(
      nodesIn(node, "constraints", "Constraint").map((each) => [textAt(each, "contype"), each]),
    );
    const initial = valueAt(constraints.get("CONSTR_DEFAULT"), ["raw_expr"]);
    for (const constraint of constraints.values()) addKey(table, constraint, [name]);
    // A partition names a column only to constrain it.
    if (type === undefined) return;
    table.columns.set(name, {
      name,
      mapping: constraints.has("CONSTR_GENERATED") ? { fault: GENERATED } : postgresqlMapping(typeOf(type), this.types),
      isDefaulted:
        initial !== undefined &&
        !constraints.has("CONSTR_NOTNULL") &&
        !JSON.stringify(initial).includes('"isnull":true'),
    });
  }

  private alter(node: unknown): void {
    const table = this.find(valueAt(node, ["relation"]));
    if (!table) return;
    for (const command of nodesIn(node, "cmds", "AlterTableCmd")) {
      const [constraint, column] = ["Constraint", "ColumnDef"].map((kind) => valueAt(command, ["def", kind]));
      const kind = textAt(command, "subtype");
      const partition = kind === "AT_AttachPartition" && this.find(valueAt(command, ["def", "PartitionCmd", "name"]));
      if (kind === "AT_AddConstraint") addKey(table, constraint, namesIn(constraint, "keys"));
      if (kind === "AT_AddColumn") this.addColumn(table, column);
      if (kind === "AT_DropColumn" || kind === "AT_AlterColumnType")
        table.fault = "The file changes its columns, as a migration does, and is no dump.";
      if (partition) table.partitions.push(Object.assign(partition, { isPartition: true }));
    }
  }

  private comment(node: unknown): void {
    const [names, comment] = [namesIn(valueAt(node, ["object", "List"]), "items"), textAt(node, "comment")];
    const [kind, column] = [textAt(node, "objtype"), names.at(-1)!];
    const [relname, schemaname] = names.slice(0, kind === "OBJECT_COLUMN" ? -1 : undefined).reverse();
    const table = this.find({ schemaname, relname });
    if (table && kind === "OBJECT_TABLE") table.comment = comment;
    if (table?.columns.has(column) && kind === "OBJECT_COLUMN")
      table.columns.set(column, { ...table.columns.get(column)!, comment });
  }
}

function addKey(table: Table, constraint: unknown, columns: string[]): void {
  if (textAt(constraint, "contype") === "CONSTR_PRIMARY") table.primaryKey = columns;
  if (textAt(constraint, "contype") === "CONSTR_UNIQUE") table.uniqueKeys.push(columns);
}

function partitionsOf({ partitions }: Table): Table[] {
  return partitions.flatMap((partition) => [partition, ...partitionsOf(partition)]);
}

/** The commands of psql, and the rows of a dump with data. Blanks in their place keep each offset. */
const NO_SQL = /^COPY .* FROM stdin;\n[^]*?^\\\.$|^\\[a-z].*/gim;

/** @throws DumpError */
export function readPostgresql(text: string, parse: Parser): DumpTable[] {
  const { tree, error, offset = 0 } = parse([text.replace(NO_SQL, (found) => found.replace(/./g, " "))])[0]!;
  if (error !== undefined) throw new DumpError(`PostgreSQL cannot read this: ${error}.`, offset);
  const database = new Database();
  for (const statement of nodesIn(tree, "stmts", "stmt")) {
    for (const [kind, node] of Object.entries(statement as object)) database.statements[kind]?.(node);
  }
  return [...database.tables.values()]
    .filter(({ isPartition }) => !isPartition)
    .map((table) => ({
      ...table,
      columns: [...table.columns.values()],
      partitions: partitionsOf(table).map(({ schema, name }) => ({ schema, name })),
    }));
}
