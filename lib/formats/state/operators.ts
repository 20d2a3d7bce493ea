/** A job's stateful operators, as a record keeps them and as a proposal adds to them. */
import * as z from "zod";
import { unlessEmpty } from "../../util/plain";
import { perJob } from "../../model/workloads/per-job";
import { positionsIn } from "../../syntax/tokens";
import { ASPECTS } from "../../sql/state/describe";
import { namesOf } from "../../sql/state/names";
import { type Operator, operatorsOf, setupOf } from "../../sql/state/operators";

/** Raise it with any change of what goes into the hashes. Records of another revision are not compared. */
const REVISION = 1;

const text = z.string();
const texts = z.array(text).readonly();

const operatorRecord = z.object({
  /** The shortest of its names that no other operator has. It starts with the operator's kind and a colon. */
  name: text,
  tables: texts,
  /** The sinks that its rows reach. */
  sinks: texts,
  places: texts.optional(),
  /** Hashes of what its state depends on. */
  meaning: z.partialRecord(z.enum(ASPECTS), text),
  filters: text,
  spelling: texts.optional(),
  readers: z.record(text, text).optional(),
  /** By input, a hash for each column of its stored rows. One that may be left out has another hash after a space. */
  rows: z.array(texts).readonly().optional(),
  /** For a sink: the columns that its query fills. */
  filled: texts.optional(),
  unlikely: z.boolean().optional(),
});
export type OperatorRecord = z.infer<typeof operatorRecord>;

export const operatorsRecord = z.object({ setup: text, list: z.array(operatorRecord).readonly() });
export type OperatorsRecord = z.infer<typeof operatorsRecord>;

const storedColumn = z.object({
  label: text,
  /** Why the stored rows cannot have NULL in it, whatever fills it. */
  needed: z.enum(["not-null", "matched", "tested"]).optional(),
  /** The columns of its sink that a NULL in it would reach, if stored rows are passed on again. */
  fills: texts.optional(),
});

/** What the messages need of an operator. None of it is stored, since a reformat changes some of it. */
export const operatorDetails = z.object({
  names: texts,
  line: z.int(),
  /** By input, the positions in the list of the operators ahead of it. */
  inputs: z.array(z.array(z.int()).readonly()).readonly(),
  /** In the order of the record's. */
  rows: z.array(z.array(storedColumn).readonly()).readonly().optional(),
});
export type OperatorDetails = z.infer<typeof operatorDetails>;

export const recordOperators = perJob((job): OperatorsRecord => {
  const counts = new Map<string, number>();
  for (const name of [...namesOf(job).values()].flat()) counts.set(name, (counts.get(name) ?? 0) + 1);
  const list = [...namesOf(job)].map(([operator, names]) => ({
    name: names.find((name) => counts.get(name) === 1) ?? names[0]!,
    tables: operator.tables,
    sinks: [...new Set(operator.inserts.map(({ target }) => target.name))].sort(),
    places: unlessEmpty(operator.places),
    meaning: operator.meaning,
    filters: operator.filters,
    spelling: operator.spelling,
    readers: operator.readers,
    rows: unlessEmpty(operator.rows.map(({ columns }) => columns.map(({ id, doubt }) => `${id} ${doubt}`.trim()))),
    filled: operator.filled,
    unlikely: operator.unlikely || undefined,
  }));
  return { setup: `${REVISION} ${setupOf(job)}`, list };
});

function storedRows({ rows, inserts }: Operator): OperatorDetails["rows"] {
  const { columns: declared = [], primaryKey = [], partitionBy = [] } = inserts[0]!.target.table ?? {};
  const notNull = declared.flatMap((column) => (column.kind === "computed" || column.type.nullable ? [] : column.name));
  const required = [...notNull, ...primaryKey, ...partitionBy];
  return unlessEmpty(
    rows.map(({ holding, columns }) =>
      columns.map(({ slot: { label, use }, nullable }) => {
        const fills = [...use!.fills];
        if (!nullable || fills.some((name) => required.includes(name))) return { label, needed: "not-null" as const };
        if (holding !== "repeats") return { label, needed: holding === "matches" ? ("matched" as const) : undefined };
        return use!.decides ? { label, needed: "tested" as const } : { label, fills };
      }),
    ),
  );
}

export const detailOperators = perJob((job): readonly OperatorDetails[] => {
  const positionOf = positionsIn(job.script.text);
  const positions = new Map(operatorsOf(job).map((operator, at) => [operator, at]));
  return [...namesOf(job)].map(([operator, names]) => ({
    names,
    line: positionOf(operator.at).line,
    inputs: operator.inputs.map((ahead) => [...new Set(ahead)].map((each) => positions.get(each)!)),
    rows: storedRows(operator),
  }));
});
