import { definesStorage, type HudiTable } from "../../model/hudi/table";
import { filledIn } from "../../model/options/words";
import { storedColumns } from "../../model/tables/columns";
import type { Rule } from "../engine/rule";
import { list, worded } from "../support/wording";
import { HIVE_RESERVED_WORDS } from "./hive-reserved-words";

function nameFault(name: string): string | undefined {
  if (!/^[A-Za-z_]\w*$/.test(name)) return "must start with a letter or _, and hold only letters, digits and _";
  if (name.length > 128) return `has ${name.length} characters, over the limit of 128`;
  return HIVE_RESERVED_WORDS.has(name.toLowerCase()) ? "is a word that Hive reserves" : undefined;
}

/** The names under which the table is stored and synced. A script's own name for it is not one if `hoodie.table.name` is set. */
export function storedNames({ tableName, options, file }: HudiTable): { name: string; option?: string }[] {
  const stated = ["hoodie.table.name", "hive_sync.table"].flatMap((option) =>
    options[option] ? [{ name: options[option], option }] : [],
  );
  const all = [...(file !== undefined && options["hoodie.table.name"] ? [] : [{ name: tableName }]), ...stated];
  return all.filter(({ name }, index) => all.findIndex((other) => other.name === name) === index);
}

export const HUDI_NAME_RULES: readonly Rule[] = [
  {
    id: "hudi/table-name",
    level: "error",
    summary: "A table's name is one that Hive accepts.",
    reason: "Hive, Spark and Trino cannot register or query it otherwise, and a stored table is hard to rename.",
    fix: "Start the name with a letter or _, use only letters, digits and _, keep to 128 characters, and avoid Hive's reserved words.",
    table: (table) =>
      definesStorage(table) &&
      storedNames(table).map(({ name, option }) => {
        const fault = nameFault(filledIn(name));
        return (
          fault !== undefined && {
            message: `The table name "${name}" ${fault}. Catalogs and other engines cannot use it.`,
            fix: worded(
              table,
              "Set tableName, or rename the component.",
              option ? `Change '${option}'.` : "Rename the table.",
            ),
            option,
          }
        );
      }),
  },
  {
    id: "hudi/lowercase-names",
    level: "error",
    summary: "Table and column names are lower case.",
    reason:
      "Hive and Spark fold names to lower case and Flink does not, so they miss the table or read its columns as NULL.",
    fix: "Write the table's name and its columns' names in lower case.",
    table(table) {
      const hasUpper = (name: string): boolean => filledIn(name) !== filledIn(name).toLowerCase();
      const tables = storedNames(table).filter(({ name }) => hasUpper(name));
      const columns = storedColumns(table.columns).filter(({ name }) => hasUpper(name));
      const names = [...tables, ...columns].map(({ name }) => name);
      return (
        definesStorage(table) &&
        names.length > 0 && {
          message: `Upper-case letters in ${list(names)}. Hive and Spark fold case where Flink does not, so they would miss these names.`,
          fix: worded(table, "Use lower case in tableName and columns.", "Write these names in lower case."),
          option: tables[0]?.option,
          column: tables.length > 0 ? undefined : columns[0]?.name,
        }
      );
    },
  },
];
