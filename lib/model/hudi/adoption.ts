import { HUDI } from "./keys";
import { type Key, type Options, textOf } from "../options/options";
import { isPlainObject } from "../../util/plain";
import type { ArgumentProblem } from "../arguments/problems";

const STORED = "as in the table's .hoodie/hoodie.properties";
const WRITER = "as its current writer has it, since Hudi does not store it";

/** Each is stated by its argument, if it has one, or by any of its options. */
const REQUIRED: readonly { argument?: string; keys: readonly Key[]; where: string }[] = [
  {
    argument: "versions",
    keys: [],
    where: "to the releases that write the table today, or to newer ones to upgrade it, which cannot be undone",
  },
  { argument: "tableType", keys: [HUDI.tableType], where: STORED },
  { argument: "primaryKey", keys: [HUDI.recordKey], where: `${STORED} ([] for none)` },
  { argument: "precombineField", keys: [HUDI.precombineField], where: STORED },
  { argument: "partitionBy", keys: [HUDI.partitionFields], where: `${STORED} ([] for none)` },
  { argument: "index", keys: [HUDI.indexType], where: WRITER },
  { argument: "retention", keys: [HUDI.retainedCommits], where: WRITER },
  { keys: [HUDI.keyGeneratorType, HUDI.keyGeneratorClass], where: STORED },
  { keys: [HUDI.hiveStylePaths], where: STORED },
  { keys: [HUDI.urlEncodedPaths], where: STORED },
  { keys: [HUDI.payloadClass], where: STORED },
  { argument: "changelog", keys: [HUDI.changelog], where: WRITER },
  {
    argument: "metadataTable",
    keys: [HUDI.metadataTable],
    where: "to true if the table has a .hoodie/metadata folder, and otherwise to false",
  },
];

/**
 * An `existing` table must state how it is stored, since a default of this library could differ from that. Returns what
 * it leaves out. `args` are as the user gave them, before any default is filled in.
 */
export function adoptionProblems(args: Readonly<Record<string, unknown>>): ArgumentProblem[] {
  if (args.existing !== true) return [];
  const options = (isPlainObject(args.options) ? args.options : {}) as Options;
  const appended = (textOf(options, HUDI.operation) ?? args.operation) === "insert";
  return REQUIRED.filter(({ argument }) => !(appended && (argument === "index" || argument === "precombineField")))
    .filter(({ keys }) => !(args.partialUpdate === true && keys.includes(HUDI.payloadClass)))
    .filter(
      ({ argument = "", keys }) =>
        args[argument] === undefined && keys.every((key) => textOf(options, key) === undefined),
    )
    .map(({ argument, keys, where }) => ({
      path: argument ?? `options["${keys[0]!.spellings[0]}"]`,
      message: `Required of an existing table, since a default could differ from how it is stored. Set it ${where}.`,
    }));
}
