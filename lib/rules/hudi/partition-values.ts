import { type HudiTable, keyOf, partitionColumnsOf, precombineOf } from "../../model/hudi/table";
import { nodesOf } from "../../syntax/tree/walk";
import type { AnalysedInsert, Value } from "../../sql/analysis";

const WALL_CLOCK = /^(CURRENT_(DATE|TIME|TIMESTAMP|ROW_TIMESTAMP)|LOCALTIME(STAMP)?|NOW|PROCTIME)$/;

/** Functions that give the same time in another form. Any other may pick one of several values out of a column. */
const CONVERSION =
  /^(DATE_FORMAT|TO_(DATE|TIMESTAMP|TIMESTAMP_LTZ)|FROM_UNIXTIME|UNIX_TIMESTAMP|CONVERT_TZ|TIMESTAMPADD|SUBSTR(ING)?|LEFT|[LR]PAD|REPLACE|REGEXP_REPLACE|CONCAT(_WS)?|TRIM|FLOOR|CEIL|EXTRACT|YEAR|QUARTER|MONTH|WEEK|DAYOFMONTH|HOUR|DATE|COALESCE|IFNULL|MAX|LAST_VALUE)$/;

/** A value and all that it is computed from, without going into the values for which `stops` is true. */
function lineageUpTo(value: Value, stops: (value: Value) => boolean): Value[] {
  const found = new Set(stops(value) ? [] : [value]);
  for (const next of found) for (const input of next.inputs) if (!stops(input)) found.add(input);
  return [...found];
}

function readsClock({ expression }: Value): boolean {
  return (expression ? nodesOf(expression, "call") : []).some(
    ({ name, args }) => WALL_CLOCK.test(name) || (name === "UNIX_TIMESTAMP" && args.length === 0),
  );
}

/** Whether a value may be just one part of its column, such as a field of a row or of JSON text. */
function isPartOfColumn({ expression, source }: Value): boolean {
  const column = source?.read.table?.columns.find(({ name }) => name === source.column);
  const nested = column?.kind === "physical" && column.type.elements.length + column.type.fields.length > 0;
  return nested || (expression ? nodesOf(expression, "call") : []).some(({ name }) => !CONVERSION.test(name));
}

function sameColumn({ source: a }: Value, { source: b }: Value): boolean {
  return a !== undefined && a.read === b?.read && a.column === b.column;
}

/** Whether `value` changes whenever the precombine value `order` does, because both come from the same source columns. */
function follows(value: Value, order: Value, fixed: (value: Value) => boolean): boolean {
  const through = (root: Value): Value[] => lineageUpTo(root, (each) => fixed(each) || isPartOfColumn(each));
  const isStored = ({ source, inputs }: Value): boolean => source !== undefined && inputs.length === 0;
  const own = through(value);
  const isOrder = (each: Value): boolean => !fixed(each) && (each === order || sameColumn(each, order));
  const isConstant = lineageUpTo(order, () => false).every(({ source }) => !source);
  if (!isConstant && [value, ...own.flatMap(({ inputs }) => inputs)].some(isOrder)) return true;
  const ordering = through(order).filter(isStored);
  const isShared = (each: Value): boolean => own.some((other) => sameColumn(each, other));
  // Each branch of a union is a read of its own.
  return ordering.some(({ source }) => ordering.filter((each) => each.source!.read === source!.read).every(isShared));
}

export interface MovingPartition {
  readonly column: string;
  readonly at: number;
  readonly cause: string;
}

/** The partition columns that an INSERT fills with a value which differs between the versions of one row. */
export function movingPartitions(table: HudiTable, { columns = [] }: AnalysedInsert): MovingPartition[] {
  const named = (names: readonly string[]): typeof columns => columns.filter(({ name }) => names.includes(name));
  const key = named(keyOf(table)).map(({ value }) => value);
  const fixed = (value: Value): boolean => key.some((part) => part === value || sameColumn(part, value));
  const ordering = named(precombineOf(table));
  return named(partitionColumnsOf(table)).flatMap(({ name: column, value, at }) => {
    if (lineageUpTo(value, fixed).some(readsClock)) return [{ column, at, cause: "the wall clock" }];
    const order = ordering.find((each) => each.name !== column && follows(value, each.value, fixed));
    return order ? [{ column, at, cause: `the value of the precombine column "${order.name}"` }] : [];
  });
}
