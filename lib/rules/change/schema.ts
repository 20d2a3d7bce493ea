import type { TableChange } from "../../formats/state/change";
import { layoutIn } from "../../formats/state/layout";
import type { TableRecord } from "../../formats/state/records";
import { isWider } from "../../model/tables/widening";
import { hudiOf } from "../../model/versions/releases";
import { type DataType, parseDataType } from "../../syntax/data-type";

/** How many bytes Avro stores a decimal in. */
function bytesOf({ parameters: [precision] }: DataType): number {
  return Math.ceil((precision! * Math.log2(10) + 1) / 8);
}

/** Why Hudi cannot take this wider type. Undefined if it can. */
function widthFault({ after, table }: TableChange, name: string, from: DataType, to: DataType): string | undefined {
  const { key, precombineField, partitioning, tableType } = layoutIn(after);
  const hudi = after.tableVersion ? "Hudi 0.14, for which the table keeps its version," : `Hudi ${after.versions.hudi}`;
  if (to.name !== "DECIMAL") return `${hudi} cannot read the old files' ${from.name} as ${to.name}`;
  if ([key, precombineField, partitioning].some((names) => names.split(", ").includes(name)))
    return "A key, precombine or partition column keeps its type";
  if (hudiOf(after.versions).takesAnyLongerDecimal && !after.tableVersion) return undefined;
  if (table.synced && !hudiOf(after.versions).takesAnyLongerDecimal)
    return `${hudi} would stop syncing the table to the metastore`;
  return tableType === "MERGE_ON_READ" && bytesOf(from) !== bytesOf(to)
    ? `${hudi} cannot read the old log files, whose decimals have ${bytesOf(from)} bytes and not ${bytesOf(to)}`
    : undefined;
}

const UNREADABLE = "The old files could no longer be read or merged";

function typeFault(change: TableChange, name: string, before: string, after: string): string[] {
  if (before === after) return [];
  const [from, to] = [parseDataType(before), parseDataType(after)];
  const why = isWider(from, to) && from.nullable === to.nullable ? widthFault(change, name, from, to) : UNREADABLE;
  return why ? [`"${name}" changes from ${before} to ${after}. ${why}.`] : [];
}

/** A new column in the place of one that goes, and of its type, is most likely that column under another name. */
function renames({ before, after }: TableChange): string[] {
  const lacks = (record: TableRecord, name: string): boolean => record.columns.every((each) => each.name !== name);
  const follows = (record: TableRecord, other: TableRecord, name: string): string | undefined =>
    record.columns
      .slice(
        0,
        record.columns.findIndex((each) => each.name === name),
      )
      .filter((each) => !lacks(other, each.name))
      .at(-1)?.name;
  return before.columns
    .filter(({ name }) => lacks(after, name))
    .flatMap((old) => {
      const now = after.columns.find(
        ({ name, type }) =>
          lacks(before, name) && type === old.type && follows(after, before, name) === follows(before, after, old.name),
      );
      return now
        ? `"${old.name}" seems to be renamed to "${now.name}", which would be NULL in the rows that ${after.path} has. Keep the old name, or remove the one column and add the other in two deployments.`
        : [];
    });
}

/** Each change of the columns that the table's files cannot follow. */
export function schemaFaults(change: TableChange): string[] {
  const { before, after } = change;
  const names = (record: TableRecord): string[] => record.columns.map(({ name }) => name);
  const kept = before.columns.filter(({ name }) => names(after).includes(name));
  const added = after.columns.filter(({ name }) => !names(before).includes(name));
  const moved = kept.find(({ name }, index) => after.columns[index]!.name !== name);
  const unreadable = (fault: string): string =>
    `${fault}, so the files of ${after.path} could no longer be read or merged.`;
  return [
    ...before.columns.flatMap(({ name, type }) => {
      const now = after.columns.find((column) => column.name === name)?.type;
      if (now !== undefined) return typeFault(change, name, type, now);
      return after.byName && !type.endsWith("NOT NULL") ? [] : unreadable(`"${name}" is removed or renamed`);
    }),
    ...added
      .filter(({ type }) => type.endsWith("NOT NULL"))
      .map(({ name }) => unreadable(`The new column "${name}" is NOT NULL`)),
    ...(moved && !after.byName ? [unreadable(`"${moved.name}" changes its place among the columns`)] : []),
    ...(after.byName ? renames(change) : []),
    ...(before.byName && !after.byName ? [unreadable("The columns are no longer matched by name")] : []),
  ];
}
