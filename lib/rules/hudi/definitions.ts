/** All the definitions of one stored table must say the same. */
import { subjectOf, whereIs } from "../../model/arguments/declared";
import { HUDI } from "../../model/hudi/keys";
import { isHudiSource } from "../../model/hudi/source";
import { type HudiTable, pathOf } from "../../model/hudi/table";
import { type Layout, LAYOUT_PROPERTIES, layoutOf, type LayoutProperty, NONE } from "../../formats/state/layout";
import { type Key, textOf } from "../../model/options/options";
import type { TableDefinition } from "../../model/tables/table";
import type { Rule, Verdicts } from "../engine/rule";
import { worded } from "../support/wording";
import { layoutDifferences, type Setting, type WriterSettings, writerSettings } from "../support/layout";

/** The option behind each setting. A reader's changelog mode is left to the rule `hudi/changelog-both-sides`. */
const OPTIONS: Partial<Record<Setting, Key>> = {
  tableType: HUDI.tableType,
  key: HUDI.recordKey,
  keyGenerator: HUDI.keyGeneratorClass,
  precombineField: HUDI.precombineField,
  payload: HUDI.payloadClass,
  partitioning: HUDI.partitionFields,
  hiveStylePaths: HUDI.hiveStylePaths,
  urlEncodedPaths: HUDI.urlEncodedPaths,
  partitionFormat: HUDI.partitionFormat,
  indexType: HUDI.indexType,
  buckets: HUDI.buckets,
  hashFields: HUDI.hashFields,
};

/** A writer uses Hudi's default for what it leaves out. A reader follows the stored table, so only what it states counts. */
function settingsOf(table: HudiTable): Partial<WriterSettings> {
  return !table.readOnly && table.origin?.allOptions !== false ? writerSettings(table) : statedLayout(table);
}

function statedLayout(table: TableDefinition): Partial<Layout> {
  const inDdl: Partial<Record<Setting, readonly string[]>> = { key: table.primaryKey, partitioning: table.partitionBy };
  const layout = layoutOf(table);
  const isStated = (setting: LayoutProperty): boolean => {
    const option = OPTIONS[setting];
    const asOption = option !== undefined && textOf(table.options, option) !== undefined && layout[setting] !== NONE;
    return asOption || Boolean(inDdl[setting]?.length);
  };
  return Object.fromEntries(LAYOUT_PROPERTIES.filter(isStated).map((setting) => [setting, layout[setting]]));
}

function disagreements(table: HudiTable, other: HudiTable, whose: string): Verdicts {
  return layoutDifferences(settingsOf(table), settingsOf(other)).map(
    ({ setting, property, values: [own, theirs] }) => ({
      message: `The ${property} is ${own} here, and ${theirs} in ${whose}. One stored table under two definitions duplicates or corrupts rows.`,
      fix: worded(
        table,
        "Declare the table once, and pass that component to everything that uses it.",
        `Give both definitions the ${property} that the stored table has.`,
      ),
      option: OPTIONS[setting]?.spellings[0],
    }),
  );
}

function readerDisagreements(reader: TableDefinition, table: HudiTable): Verdicts {
  return layoutDifferences(statedLayout(reader), settingsOf(table)).map(({ property, values: [own, theirs] }) => ({
    message: `The ${property} is ${own} here, and ${theirs} in ${subjectOf(table)}. The reader would merge the wrong rows, or miss some.`,
    fix: "Pass that HudiSinkTable as the reader's table argument, and remove the reader's own path and definition.",
  }));
}

export const HUDI_DEFINITION_RULES: readonly Rule[] = [
  {
    id: "hudi/definitions-agree",
    level: "locked",
    summary:
      "All definitions of one path agree on type, key, precombine column, partitioning, index and payload. A reader may leave them out.",
    reason: "Hudi barely checks a definition against the stored table, so a second one can duplicate or corrupt rows.",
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
