/** Reads what `mysqldump --no-data` and `mariadb-dump` write, from the trees of DataFusion's SQL parser. */
import { isPlainObject, listAt, valueAt } from "../../util/plain";
import type { DumpColumn, DumpTable, Parsed, Parser } from "./dump";
import { type Definition, type TableText, tablesIn, unquoted } from "./mysql-script";
import { mysqlMapping, type MysqlType } from "./mysql-types";

const NO_COLUMN = /^(primary|unique|key|index|constraint|foreign|check|fulltext|spatial|vector|period)$/i;

/** A variant is its name, or an object with that one key. */
function variantOf(node: unknown): [name: string, content: unknown] {
  return isPlainObject(node) ? Object.entries(node)[0]! : [String(node), undefined];
}

function numbersIn(node: unknown): number[] {
  if (typeof node === "number") return [node];
  return typeof node === "object" && node ? Object.values(node).flatMap(numbersIn) : [];
}

function typeOf(node: unknown): MysqlType {
  const [variant, content] = variantOf(node);
  if (variant === "Zerofill") return { ...typeOf(content), unsigned: true };
  if (variant === "Custom") {
    return {
      name: String(valueAt(content, [0, 0, "Identifier", "value"])).toLowerCase(),
      numbers: [],
      unsigned: false,
    };
  }
  const name = variant.toLowerCase();
  return { name: name.replace(/unsigned$/, ""), numbers: numbersIn(content), unsigned: name.endsWith("unsigned") };
}

function optionsOf(column: unknown): Map<string, unknown> {
  return new Map(listAt(column, "options").map((each) => variantOf(valueAt(each, ["option"]))));
}

function columnOf({ head: name }: Definition, { tree, error }: Parsed): DumpColumn {
  const column = valueAt(tree, [0, "CreateTable", "columns", 0]);
  if (!column) return { name, mapping: { fault: `Its definition cannot be read (${error}).` }, isDefaulted: false };
  const options = optionsOf(column);
  const [kind, initial] = variantOf(options.get("Default"));
  const comment = options.get("Comment");
  return {
    name,
    mapping: mysqlMapping(typeOf(valueAt(column, ["data_type"]))),
    isDefaulted:
      options.has("Default") && !options.has("NotNull") && kind !== "Nested" && valueAt(initial, ["value"]) !== "Null",
    comment: typeof comment === "string" ? comment : undefined,
  };
}

/** A part with a prefix length reads as a call. One that is an expression has no name, which rules its key out. */
function keysIn(tree: unknown, kind: "PrimaryKey" | "Unique"): string[][] {
  const [column, constraint] = ["columns", "constraints"].map((list) => valueAt(tree, [0, "CreateTable", list, 0]));
  if (optionsOf(column).has(kind)) return [[String(valueAt(column, ["name", "value"]))]];
  const names = listAt(constraint, kind, "columns")
    .map((part) => valueAt(part, ["column", "expr"]))
    .map((part) => valueAt(valueAt(part, ["Function", "name", 0]) ?? part, ["Identifier", "value"]));
  return names.length > 0 && names.every((name) => typeof name === "string") ? [names] : [];
}

function tableOf({ schema, name, definitions, options }: TableText, parsed: readonly Parsed[]): DumpTable {
  // MySQL's column names have no case, and a later definition of one replaces the earlier.
  const columns = new Map(
    definitions.flatMap((definition, at) =>
      definition.isQuoted || !NO_COLUMN.test(definition.head)
        ? [[definition.head.toLowerCase(), columnOf(definition, parsed[at]!)] as const]
        : [],
    ),
  );
  const keys = (kind: "PrimaryKey" | "Unique"): string[][] =>
    parsed
      .flatMap(({ tree }) => keysIn(tree, kind))
      .map((key) => key.map((part) => columns.get(part.toLowerCase())?.name ?? part));
  const comment = options.find(
    (text, at) =>
      text.startsWith("'") &&
      /^comment=?$/i.test(
        options
          .slice(0, at)
          .slice(options[at - 1] === "=" ? -2 : -1)
          .join(""),
      ),
  );
  return {
    schema,
    name,
    columns: [...columns.values()],
    primaryKey: keys("PrimaryKey")[0] ?? [],
    uniqueKeys: keys("Unique"),
    partitions: [],
    fault: /with system versioning/i.test(options.filter((text) => !text.startsWith("'")).join(" "))
      ? "It is system-versioned, so its log has the history's rows too, and its deletes as updates."
      : undefined,
    comment: comment && unquoted(comment),
  };
}

/** @throws DumpError */
export function readMysql(text: string, parse: Parser): DumpTable[] {
  const tables = tablesIn(text);
  const parsed = parse(tables.flatMap(({ definitions }) => definitions.map((each) => `CREATE TABLE t (${each.text})`)));
  return tables.map((table) => tableOf(table, parsed.splice(0, table.definitions.length)));
}
