/** A job's stateful operators, as a record keeps them and as a proposal adds to them. */
import * as z from "zod";
import { unlessEmpty } from "../../util/plain";
import type { Job } from "../../model/workloads/job";
import { perJob } from "../../model/workloads/per-job";
import { positionsIn } from "../../syntax/tokens";
import { ASPECTS, type Holding, type StoredColumn } from "../../sql/state/describe";
import { namesOf } from "../../sql/state/names";
import { type Operator, operatorsOf, readOperators, setupOf, sourcesOf } from "../../sql/state/operators";
import { hash, originOf, typeOf } from "../../sql/state/plan";

/** Raise it with any change of what goes into the hashes. Records of another revision are not compared. */
const REVISION = 2;

const text = z.string();
const texts = z.array(text).readonly();

const operatorRecord = z.object({
  /** The shortest of its names that no other operator has. It starts with the operator's kind and a colon. */
  name: text,
  /** The sources of its rows, or a sink's own table. */
  tables: texts,
  /** The sinks that its rows reach. */
  sinks: texts,
  places: texts.optional(),
  /** Hashes of what its state depends on. */
  meaning: z.partialRecord(z.enum(ASPECTS), text),
  filters: text,
  vague: z.boolean().optional(),
  spelling: texts.optional(),
  readers: z.record(text, text).optional(),
  /** By input, a hash for each column of its stored rows. One that may be left out has another hash after a space. */
  rows: z.array(texts).readonly().optional(),
  /** The type of each stored column that may be widened, by its `origin`. For a materializer, by its sink's column. */
  types: z.record(text, text).optional(),
  /** By each source in a union ahead of it: the `signatureOf` that it would have with that source alone. */
  branches: z.record(text, text).optional(),
  /** For a sink: the columns that its query fills. */
  filled: texts.optional(),
  unlikely: z.boolean().optional(),
});
export type OperatorRecord = z.infer<typeof operatorRecord>;

export const operatorsRecord = z.object({ setup: text, list: z.array(operatorRecord).readonly() });
export type OperatorsRecord = z.infer<typeof operatorsRecord>;

const storedColumn = z.object({
  label: text,
  /** For a plain copy of a source's column: a hash of that column's name. */
  origin: text.optional(),
  /** Why the stored rows cannot have NULL in it, whatever fills it. */
  needed: z.enum(["not-null", "matched", "tested"]).optional(),
  /** The columns of its sink that a NULL in it would reach, if stored rows are passed on again. */
  fills: texts.optional(),
});
export type ColumnDetails = z.infer<typeof storedColumn>;

/** What the messages need of an operator. None of it is stored, since a reformat changes some of it. */
export const operatorDetails = z.object({
  names: texts,
  line: z.int(),
  /** By input, the positions in the list of the operators ahead of it. */
  inputs: z.array(z.array(z.int()).readonly()).readonly(),
  /** For a materializer: its sink's columns that cannot be NULL. */
  required: texts.optional(),
  /** In the order of the record's. */
  rows: z.array(z.array(storedColumn).readonly()).readonly().optional(),
});
export type OperatorDetails = z.infer<typeof operatorDetails>;

/** A hash of an operator's meaning and its stored columns. */
export function signatureOf({ meaning, rows }: Pick<OperatorRecord, "meaning" | "rows">): string {
  return hash(
    ASPECTS.map((aspect) => meaning[aspect]),
    rows,
  );
}

function rowsOf({ rows }: Operator): OperatorRecord["rows"] {
  return unlessEmpty(rows.map(({ columns }) => columns.map(({ id, doubt }) => `${id} ${doubt}`.trim())));
}

/** A row that is found by all its values has to have the very same ones, which a wider FLOAT has not. */
function originIn({ holding }: Operator["rows"][number], { slot, doubt }: StoredColumn): string | undefined {
  return holding === "matches" || doubt ? undefined : originOf(slot);
}

function typesOf({ rows, types }: Operator): OperatorRecord["types"] {
  const entries = rows.flatMap((row) => row.columns.map((column) => [originIn(row, column), typeOf(column.slot)]));
  const plain = entries.filter((entry): entry is [string, string] => entry[0] !== undefined);
  return plain.length > 0 ? Object.fromEntries(plain) : types;
}

function branchesOf(job: Job): ReadonlyMap<Operator, Record<string, string>> {
  const branches = new Map<Operator, Record<string, string>>();
  const isLike = (a: Operator, b: Operator): boolean => a.kind === b.kind && a.inserts[0] === b.inserts[0];
  for (const table of new Set(operatorsOf(job).flatMap(({ united = [] }) => united))) {
    // Such a union has no step ahead of it, so each INSERT has the same steps in both plans.
    const left = [...readOperators(job, table)];
    for (const whole of operatorsOf(job)) {
      const at = left.findIndex((each) => isLike(each, whole));
      const [alone] = at < 0 ? [] : left.splice(at, 1);
      if (!alone || !whole.united?.includes(table)) continue;
      branches.set(whole, { ...branches.get(whole), [table]: signatureOf({ ...alone, rows: rowsOf(alone) }) });
    }
  }
  return branches;
}

export const recordOperators = perJob((job): OperatorsRecord => {
  const branches = branchesOf(job);
  const counts = new Map<string, number>();
  for (const name of [...namesOf(job).values()].flat()) counts.set(name, (counts.get(name) ?? 0) + 1);
  const list = [...namesOf(job)].map(([operator, names]) => ({
    name: names.find((name) => counts.get(name) === 1) ?? names[0]!,
    tables: operator.kind === "materializer" ? sourcesOf(operator.inputs.flat()) : operator.tables,
    sinks: [...new Set(operator.inserts.map(({ target }) => target.name))].sort(),
    places: unlessEmpty(operator.places),
    meaning: operator.meaning,
    filters: operator.filters,
    vague: operator.vague || undefined,
    spelling: operator.spelling,
    readers: operator.readers,
    rows: rowsOf(operator),
    types: typesOf(operator),
    branches: branches.get(operator),
    filled: operator.filled,
    unlikely: operator.unlikely || undefined,
  }));
  return { setup: `${REVISION} ${setupOf(job)}`, list };
});

function requiredOf({ inserts }: Operator): string[] {
  const { columns: declared = [], primaryKey = [], partitionBy = [] } = inserts[0]!.target.table ?? {};
  const notNull = declared.flatMap((column) => (column.kind === "computed" || column.type.nullable ? [] : column.name));
  return [...notNull, ...primaryKey, ...partitionBy];
}

function storedRows(operator: Operator): OperatorDetails["rows"] {
  const [{ rows }, required] = [operator, requiredOf(operator)];
  const needOf = ({ slot: { use }, nullable }: StoredColumn, holding: Holding): Partial<ColumnDetails> => {
    const fills = [...use!.fills];
    if (!nullable || fills.some((name) => required.includes(name))) return { needed: "not-null" };
    if (holding !== "repeats") return { needed: holding === "matches" ? "matched" : undefined };
    return use!.decides ? { needed: "tested" } : { fills };
  };
  return unlessEmpty(
    rows.map((row) =>
      row.columns.map((column) => ({
        label: column.slot.label,
        origin: originIn(row, column),
        ...needOf(column, row.holding),
      })),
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
    required: operator.types && requiredOf(operator),
    rows: storedRows(operator),
  }));
});
