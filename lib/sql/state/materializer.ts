/** Flink keeps each key's rows ahead of a sink whose key is not the query's own. That step is the materializer. */
import { storedColumns } from "../../model/tables/columns";
import type { Job } from "../../model/workloads/job";
import type { AnalysedInsert } from "../analysis";
import { isMaterialized } from "../analysis/state";
import { unitedIn } from "./branches";
import { type Described, rowsOf, testsOn, updates } from "./describe";
import { type Flow, hash, idOf, isWindowed, type Node, type Term, typeOf } from "./plan";
import { plainType } from "./relations";

export interface Materializer extends Pick<Described, "meaning"> {
  /** Whether the planner is not expected to add it. */
  readonly unlikely: boolean;
  /** The type of each of its sink's columns. */
  readonly types: Readonly<Record<string, string>>;
  readonly united: readonly string[];
}

/** What fills the sink's key. */
export function keyOf({ target, columns }: AnalysedInsert, { fields }: Flow): Term[] {
  return fields.filter((_, at) => target.table?.primaryKey.includes(columns![at]!.name)).map(({ term }) => term);
}

/** Empty where the planner may not know it. */
function ownKeyOf({ kind, slots, keys }: Node): readonly Term[] {
  if (kind === "scan") return slots.filter(({ keyed }) => keyed);
  return (kind === "normalization" || kind === "aggregate") && !isWindowed(keys[0]!) ? keys[0]! : [];
}

/** Undefined where there surely is none. */
export function materializerOf(job: Job, insert: AnalysedInsert, flow: Flow): Materializer | undefined {
  const { name, table } = insert.target;
  const key = keyOf(insert, flow);
  if (key.length === 0 || !updates(flow.node)) return undefined;
  const types = Object.fromEntries(storedColumns(table!.columns).map((it) => [it.name, plainType(it.type)]));
  const keyTypes = insert.columns!.flatMap((it) => (table!.primaryKey.includes(it.name) ? types[it.name]! : []));
  const unlikely = !isMaterialized(job, insert);
  const isCopied =
    key.map(idOf).sort().join() === ownKeyOf(flow.node).map(idOf).sort().join() &&
    key.every((term, at) => typeOf(term) === keyTypes[at]);
  if (unlikely && isCopied && testsOn(key).length === 0) return undefined;
  const meaning = {
    input: hash(name, rowsOf(flow.node)),
    keys: hash(key.map(idOf), keyTypes),
    form: hash(testsOn(key)),
  };
  return { meaning, unlikely, types, united: unitedIn(flow.node) };
}
