import { whereIs } from "../../model/arguments/declared";
import { isUnknown } from "../../model/arguments/unknown";
import { HUDI } from "../../model/hudi/keys";
import { type HudiTable, pathOf, qualifiedName } from "../../model/hudi/table";
import { DEFAULT_CATALOG } from "../../model/script/definitions";
import type { Stack } from "../../model/stack";
import { notEvaluated, notKnownYet, type Rule, type Verdict, type Verdicts } from "../engine/rule";
import { worded } from "../support/wording";
import { streams } from "../support/writes";
import { isInMetastore } from "./hive-sync";
import { storedNames } from "./names";
import { hudiOption } from "../../model/versions/engine-keys";

/**
 * Whether two definitions of one path mean different tables. In scripts another name does not prove it: a reader, a
 * first load and each concurrent writer often have their own name for the same table.
 */
function isAnother(table: HudiTable, other: HudiTable, stack: Stack): boolean {
  if (table.file === undefined) return qualifiedName(other) !== qualifiedName(table);
  const isAlias = (each: HudiTable): boolean =>
    each.readOnly === true ||
    !["upsert", "insert"].includes(hudiOption(each, HUDI.operation)) ||
    hudiOption(each, HUDI.concurrencyMode) !== "SINGLE_WRITER" ||
    stack.writesTo(each).some((written) => written.table === each && streams(written) === false);
  const sharesName = storedNames(table).some(({ name }) => storedNames(other).some((each) => each.name === name));
  return !sharesName && !isAlias(table) && !isAlias(other);
}

function pathClash(table: HudiTable, other: HudiTable, how: string): Verdict {
  return {
    message: `The path ${pathOf(table)} ${how} ${pathOf(other)}, the path of ${whereIs(other, table)}. Each table would read and clean the other's files.`,
    fix: `Give each table a folder of its own: change ${worded(table, "path, database or tableName", "'path'")}.`,
    option: "path",
  };
}

function pathFaults(table: HudiTable, stack: Stack): Verdicts {
  if (pathOf(table).trim() === "") {
    const catalog = table.origin?.catalog ?? DEFAULT_CATALOG;
    if (catalog !== DEFAULT_CATALOG && !table.origin?.catalogOptions && !table.origin?.statement.temporary) {
      const message = `The table has no path, and the catalog ${catalog}, which the script does not create, may give it one.`;
      return notEvaluated(message, "Put the CREATE CATALOG into the script, or set 'path'.");
    }
    return {
      message: "The table has no path, so the job would fail at start.",
      fix: worded(table, "Set path, or leave it out.", "Set 'path', or create the table in a Hudi catalog."),
      option: "path",
    };
  }
  const sharing = stack.sharingLocation(table).filter((other) => isAnother(table, other, stack));
  return [
    sharing.map((other) => pathClash(table, other, "is the same place as")),
    stack.nesting(table).map((other) => pathClash(table, other, "is inside or contains")),
    isUnknown(pathOf(table)) && !isInMetastore(table) && { ...notKnownYet("The table's path", table), option: "path" },
  ];
}

export const HUDI_PATH_RULES: readonly Rule[] = [
  {
    id: "hudi/path",
    level: "locked",
    summary: "Every table has a path, and distinct tables do not share or nest paths.",
    reason: "Two tables in one folder read each other's files, and each one's cleaner deletes the other's.",
    fix: "Give each table a folder of its own, outside every other table's.",
    table: pathFaults,
  },
];
