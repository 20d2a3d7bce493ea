/** All the definitions of one stored table must say the same. */
import { subjectOf, whereIs } from "../../model/arguments/declared";
import { HUDI } from "../../model/hudi/keys";
import { isHudiSource } from "../../model/hudi/source";
import { type HudiTable, pathOf } from "../../model/hudi/table";
import { type Layout, layoutDifferences, layoutOf } from "../../formats/state/layout";
import { type Key, read, textOf } from "../../model/options/options";
import type { TableDefinition } from "../../model/tables/table";
import { type Rule, type Verdicts, worded } from "../engine/rule";

export function sharedSettings(table: HudiTable): Layout {
  return { ...layoutOf(table), "metadata table": String(read(table.options, HUDI.metadataTable) ?? false) };
}

/** The option behind each property of a layout. The changelog mode of a reader is `hudi/changelog-both-sides`'s. */
const OPTIONS: Readonly<Record<string, Key>> = {
  "table type": HUDI.tableType,
  key: HUDI.recordKey,
  "key generator": HUDI.keyGeneratorClass,
  "precombine field": HUDI.precombineField,
  payload: HUDI.payloadClass,
  partitioning: HUDI.partitionFields,
  "Hive-style partition path": HUDI.hiveStylePaths,
  "URL-encoded partition path": HUDI.urlEncodedPaths,
  "partition format": HUDI.partitionFormat,
  "index type": HUDI.indexType,
  "bucket count": HUDI.buckets,
  "hash field": HUDI.hashFields,
};

/** A writer takes Hudi's default for what it leaves out. A reader takes the stored table's word, or does not care. */
function claimsOf(table: HudiTable): Layout {
  return !table.readOnly && table.origin?.allOptions !== false ? sharedSettings(table) : statedLayout(table);
}

function statedLayout(table: TableDefinition): Layout {
  const inDdl: Readonly<Record<string, readonly string[]>> = { key: table.primaryKey, partitioning: table.partitionBy };
  const isStated = ([property, value]: [string, string]): boolean =>
    Boolean(inDdl[property]?.length) ||
    (property in OPTIONS && textOf(table.options, OPTIONS[property]!) !== undefined && value !== "none");
  return Object.fromEntries(Object.entries(layoutOf(table)).filter(isStated));
}

function disagreements(table: HudiTable, other: HudiTable, whose: string): Verdicts {
  return layoutDifferences(claimsOf(table), claimsOf(other)).map(({ property, values: [own, theirs] }) => ({
    message: `The ${property} is ${own} here, and ${theirs} in ${whose}. One stored table under two definitions duplicates or corrupts rows.`,
    fix: worded(
      table,
      "Declare the table once, and pass that component to everything that uses it.",
      `Give both definitions the ${property} that the stored table has.`,
    ),
    option: OPTIONS[property]?.spellings[0],
  }));
}

function readerDisagreements(reader: TableDefinition, table: HudiTable): Verdicts {
  return layoutDifferences(statedLayout(reader), claimsOf(table)).map(({ property, values: [own, theirs] }) => ({
    message: `The ${property} is ${own} here, and ${theirs} in ${subjectOf(table)}. The reader would merge or miss rows.`,
    fix: "Give that component as table, in place of the path and the definition.",
  }));
}

export const HUDI_DEFINITION_RULES: readonly Rule[] = [
  {
    id: "hudi/definitions-agree",
    level: "locked",
    summary:
      "The writers of one path agree on its type, key, precombine column, partitioning, index and payload; its readers agree on what they state.",
    reason:
      "Hudi checks little of a definition against the stored table, so a second one places or merges rows differently, and duplicates or corrupts them.",
    fix: "Define each table once, or give every definition of its path the same properties.",
    table: (table, stack) =>
      stack.sharingLocation(table).map((other) => disagreements(table, other, whereIs(other, table))),
    other: (table, stack) =>
      isHudiSource(table) && stack.sharingLocation(table).map((other) => readerDisagreements(table, other)),
    // A script's hints are part of its definitions.
    job: (job) =>
      !job.scripted &&
      job.writes.map(({ declared, table }) => [
        disagreements(table, declared, `${subjectOf(declared)}, without the OPTIONS hint`),
        pathOf(table) !== pathOf(declared) && {
          message: `An OPTIONS hint moves ${subjectOf(declared)} to ${pathOf(table)}, where nothing maintains it.`,
          fix: "Remove the hint, and set the table's path.",
        },
      ]),
  },
];
