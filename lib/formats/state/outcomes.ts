/** What becomes of each operator's state when a job is edited. The runner decides the same from Flink's own plan. */
import { isWider, storedType } from "../../model/tables/widening";
import { parseDataType } from "../../syntax/data-type";
import { typeText } from "../../sql/emit/ddl";
import { type Aspect, ASPECTS } from "../../sql/state/describe";
import {
  type ColumnDetails,
  type OperatorDetails,
  type OperatorRecord,
  type OperatorsRecord,
  signatureOf,
} from "./operators";

/** What a change does to the state of one of a job's operators. */
export interface StateOutcome {
  /** Its name, as `restore.drop` takes it. */
  readonly operator: string;
  /** An incompatible operator has state that no longer fits it. */
  readonly outcome: "kept" | "new" | "dropped" | "incompatible";
  /** Empty where there is nothing more to say. */
  readonly reason: string;
}

export interface Judged extends StateOutcome {
  /** In the job's SQL. Absent for an operator that is gone. */
  readonly line?: number;
  /** Whether it is incompatible only for all that can be told without Flink's planner. */
  readonly unsure?: boolean;
  /** Whether its results lose something, since `restore.drop` empties it. */
  readonly emptied?: boolean;
}

type Now = OperatorRecord & Omit<OperatorDetails, "rows"> & { readonly columns: OperatorDetails["rows"] };

interface Fault {
  readonly reason: string;
  readonly unsure?: boolean;
}

const DIFFERENCES: Readonly<Record<Aspect, string>> = {
  kind: "It is now another kind of join, ranking or window.",
  keys: "Its keys changed.",
  order: "Its order or its limit changed.",
  values: "What it computes changed.",
  condition: "Its condition changed.",
  filter: "A filter on its updating input changed, so old rows would be taken back wrongly.",
  input: "It now reads other rows.",
  form: "The edit may make Flink store its state in another form.",
};

const NEEDS = {
  "not-null": "which cannot be NULL",
  matched: "and its input takes rows back by all their values",
  tested: "which the query tests",
};

/** What the results lack once an operator of this kind is emptied. */
const LOSSES: Readonly<Record<string, string>> = {
  aggregate: "Its results start again from zero, and replace each key's stored one when the key next has a row.",
  join: "New rows find no match among the earlier ones, and earlier results are no longer updated.",
  deduplication: "It forgets the rows that it has seen, so a repeated or an older row gets through once.",
  "top-n": "It ranks only the rows from now on, and does not take back its earlier results.",
  normalization: "It forgets each key's last row, so the delete of an earlier key is lost.",
};

export function kindOf(name: string): string {
  return name.slice(0, name.indexOf(":"));
}

export function lossOf(name: string): string {
  return LOSSES[kindOf(name)] ?? "Its results lack the rows from before.";
}

const isConnector = ({ name }: OperatorRecord): boolean => /^(source|sink):/.test(name);
const isMaterializer = ({ name }: OperatorRecord): boolean => kindOf(name) === "materializer";
const overlap = (a: readonly string[] = [], b: readonly string[] = []): boolean => a.some((it) => b.includes(it));
const isKin = (a: OperatorRecord, b: OperatorRecord): boolean => kindOf(a.name) === kindOf(b.name);

function differences(old: OperatorRecord, now: OperatorRecord): Aspect[] {
  return ASPECTS.filter((aspect) => old.meaning[aspect] !== now.meaning[aspect]);
}

/** Whether they do the same, in whatever form. */
function isLike(old: OperatorRecord, now: OperatorRecord): boolean {
  if (old.meaning.input !== now.meaning.input || !isKin(old, now)) return false;
  return kindOf(old.name) === "query"
    ? old.tables.join() === now.tables.join()
    : differences(old, now).every((it) => it === "form");
}

/** Whether they do the same, in the same form, but for the branches of a union that only one of them has. */
function isRebranched(old: OperatorRecord, now: OperatorRecord): boolean {
  const united = Object.keys({ ...old.branches, ...now.branches });
  const common = united.filter((table) => old.tables.includes(table) && now.tables.includes(table));
  const alone = (operator: OperatorRecord, table: string): string =>
    operator.branches?.[table] ?? signatureOf(operator);
  return (
    isKin(old, now) &&
    signatureOf(old) !== signatureOf(now) &&
    common.length > 0 &&
    common.every((table) => alone(old, table) === alone(now, table))
  );
}

/** Whether a stored value of one type is also a value of the other. */
function fitsType(from: string | undefined, to: string | undefined): boolean {
  if (from === undefined || to === undefined || from === to) return from !== undefined && from === to;
  const [before, after] = [storedType(parseDataType(from)), storedType(parseDataType(to))];
  const isFlat = before.elements.length + before.fields.length === 0;
  return isWider(before, after) || (isFlat && typeText(before) === typeText(after));
}

/** Why the rows that a materializer has stored cannot be given its sink's present columns. */
function misfitOfResults(
  { types: before = {} }: OperatorRecord,
  { types = {}, required, unlikely }: Now,
): Fault | undefined {
  const stored = new Map(Object.entries(before));
  const [column] =
    Object.entries(types).find(([name, type]) =>
      stored.has(name) ? !fitsType(stored.get(name), type) : required!.includes(name),
    ) ?? [];
  if (column === undefined) return undefined;
  const fault = stored.has(column) ? `have ${column} as ${stored.get(column)}` : `lack ${column}, ${NEEDS["not-null"]}`;
  return { reason: `Its stored rows ${fault}.`, unsure: unlikely };
}

/** Whether one surely stores a column that the other surely does not. */
function storeOtherColumns({ rows: one = [] }: OperatorRecord, { rows: other = [] }: OperatorRecord): boolean {
  const lacks = (row: readonly string[] = [], column: string): boolean =>
    !column.includes(" ") && !row.some((each) => each.startsWith(column));
  return [
    [one, other],
    [other, one],
  ].some(([a, b]) => a!.some((row, input) => row.some((column) => lacks(b![input], column))));
}

function mayBeOne(one: OperatorRecord, other: OperatorRecord): boolean {
  if ([one, other].some(({ name }) => kindOf(name) === "query"))
    return overlap(one.tables, other.tables) && !isConnector(one) && !isConnector(other);
  // What the planner makes of such a filter may leave the two with the same inputs, columns and kind.
  if (one.vague || other.vague)
    return isKin(one, other) && one.tables.join() === other.tables.join() && one.meaning.keys === other.meaning.keys;
  return isLike(one, other) && one.filters === other.filters && !storeOtherColumns(one, other);
}

class Comparison {
  private readonly oldSinks: readonly string[];
  private readonly unpaired: Set<OperatorRecord>;
  private readonly pairs = new Map<Now, OperatorRecord>();
  private readonly decided: Judged[] = [];

  constructor(
    private readonly before: readonly OperatorRecord[],
    private readonly after: readonly Now[],
    private readonly drop: readonly string[],
    private readonly flinksOwnPlan: boolean,
  ) {
    this.oldSinks = [...new Set(before.flatMap(({ sinks }) => sinks))];
    this.unpaired = new Set(before);
  }

  outcomes(): Judged[] {
    // Two operators can do the same for different sinks, and have seen different rows. Each keeps its own.
    for (const now of this.after) this.pair(now, (old) => isLike(old, now) && overlap(old.sinks, now.sinks));
    for (const now of this.after) this.pair(now, (old) => isLike(old, now) && !now.spelling);
    for (const now of this.after) this.pair(now, (old) => overlap(old.sinks, now.sinks) && isRebranched(old, now));
    for (const now of this.after) this.decided.push({ operator: now.name, line: now.line, ...this.decide(now) });
    const gone = [...this.unpaired].filter(({ unlikely }) => !unlikely);
    return [
      ...this.decided.filter(({ outcome }, at) => !this.after[at]!.unlikely || outcome === "incompatible"),
      ...gone.map(({ name }): Judged => ({ operator: name, outcome: "dropped", reason: "The job no longer has it." })),
    ];
  }

  private pair(now: Now, fits: (old: OperatorRecord) => boolean): void {
    const old = !this.pairs.has(now) && [...this.unpaired].find(fits);
    if (!old) return;
    this.pairs.set(now, old);
    this.unpaired.delete(old);
  }

  private ahead({ inputs }: Now): (Judged & { readonly computes: boolean })[] {
    return inputs.flat().map((at) => ({ ...this.decided[at]!, computes: !isConnector(this.after[at]!) }));
  }

  private decide(now: Now): Omit<Judged, "operator"> {
    const old = this.pairs.get(now);
    const fault = old ? this.faultOf(old, now) : this.faultOfNew(now);
    const changes = this.ahead(now).filter(({ computes, outcome }) => computes && outcome !== "kept");
    if (isMaterializer(now) && changes.length > 0)
      return { outcome: old && !old.unlikely ? "dropped" : "new", reason: "It follows the query ahead of it." };
    if (overlap(now.names, this.drop) && (old || fault))
      return { outcome: "dropped", reason: lossOf(now.name), emptied: true };
    if (fault) return { outcome: "incompatible", ...fault };
    if (old) return { outcome: "kept", reason: this.notesOn(old, now) };
    const running = this.ahead(now).some(({ outcome }) => outcome === "kept");
    return {
      outcome: "new",
      reason: running ? "It gets only the rows that its running sources read from now on." : "",
    };
  }

  private added(old: OperatorRecord, now: Now): ColumnDetails[] {
    if (isRebranched(old, now)) return [];
    const isWidened = ({ origin = "" }: ColumnDetails): boolean => fitsType(old.types?.[origin], now.types?.[origin]);
    return (now.rows ?? []).flatMap((row, input) => {
      const stored = old.rows?.[input] ?? [];
      const isNew = (column: string): boolean => !stored.includes(column) && !stored.includes(column.split(" ")[0]!);
      return now.columns![input]!.filter((column, at) => isNew(row[at]!) && !isWidened(column));
    });
  }

  private notesOn(old: OperatorRecord, now: Now): string {
    const added = this.added(old, now).map(({ label }) => label);
    const gone = old.tables.filter((table) => !now.tables.includes(table) && !isMaterializer(now));
    const same = old.tables.join() === now.tables.join();
    return [
      old.filters !== now.filters && same && "A filter ahead of it changed, which applies to new rows only.",
      !same && !isMaterializer(now) && "Its union has other branches, which applies to new rows only.",
      gone.length > 0 && `It keeps the earlier rows of ${gone.join(", ")}.`,
      added.length > 0 && `Its stored rows get NULL in ${added.join(", ")}.`,
    ]
      .filter(Boolean)
      .join(" ");
  }

  /** Whether the planner may make one operator of it and another before the edit and not after, or the other way round. */
  private mayPartOrMerge(old: OperatorRecord, now: Now): boolean {
    const readers = Object.entries((this.flinksOwnPlan && old.readers) || {});
    if (readers.length > 1 && readers.some(([sink, query]) => (now.readers?.[sink] ?? query) !== query)) return true;
    if (!now.spelling) return false;
    // Whether two are shared also depends on a third that comes or goes.
    const hasThird =
      [...this.unpaired].some((gone) => mayBeOne(old, gone)) ||
      this.after.some((added) => !this.pairs.has(added) && mayBeOne(now, added));
    return [...this.pairs].some(([other, otherOld]) => {
      if (other === now || !other.spelling || !(mayBeOne(old, otherOld) || mayBeOne(now, other))) return false;
      const differs = (part: number): boolean => {
        const [a, b, c, d] = [old, now, otherOld, other].map(({ spelling }) => spelling?.[part]);
        return !(a === b && c === d) && !(a === c && b === d);
      };
      return hasThird || [0, 1].some(differs);
    });
  }

  private faultOf(old: OperatorRecord, now: Now): Fault | undefined {
    if (kindOf(now.name) === "query" && old.meaning.form !== now.meaning.form)
      return {
        reason: "It changed, and has SQL whose state only flink-hudi diff --planner can compare.",
        unsure: true,
      };
    const rebranched = isRebranched(old, now);
    const held = isConnector(now) || isMaterializer(now) ? [] : this.ahead(now);
    const lost = held.find(
      ({ outcome, computes }) => outcome !== "kept" && (computes || !rebranched || outcome !== "new"),
    );
    if (lost)
      return { reason: `It holds rows of ${lost.operator}, which does not keep its state.`, unsure: lost.unsure };
    if (old.meaning.form !== now.meaning.form && !rebranched) return { reason: DIFFERENCES.form, unsure: true };
    if (this.mayPartOrMerge(old, now))
      return {
        reason: "Another part of the job does the same, and the edit may make Flink part or merge the two.",
        unsure: true,
      };
    return isMaterializer(now) ? misfitOfResults(old, now) : this.misfit(old, now);
  }

  /** Why the stored rows cannot be given the columns that the operator now stores. */
  private misfit(old: OperatorRecord, now: Now): Fault | undefined {
    const sinks = this.before.filter(({ filled, sinks: own }) => filled && overlap(own, now.sinks));
    for (const { label, needed, fills } of this.added(old, now)) {
      const column = fills?.find((name) => sinks.some(({ filled }) => filled!.includes(name)));
      const why = needed ? NEEDS[needed] : column && `which the sink's column ${column} needs`;
      if (why) return { reason: `Its stored rows lack ${label}, ${why}.` };
    }
    return undefined;
  }

  /** Why an operator with no state of its own must not simply start empty. */
  private faultOfNew(now: Now): Fault | undefined {
    const kin = (among: Iterable<OperatorRecord>): OperatorRecord[] => [...among].filter((old) => isKin(old, now));
    if (isConnector(now)) {
      const rivals =
        kindOf(now.name) === "sink"
          ? kin(this.unpaired)
          : kin(this.before).filter((old) => overlap(old.sinks, now.sinks));
      const old = rivals.find(({ places, tables }) => overlap(places, now.places) || overlap(tables, now.tables));
      return old && { reason: `It takes the place of ${old.name}, and would not go on where that stopped.` };
    }
    const running = now.inputs.map((input) => input.some((at) => this.decided[at]!.outcome === "kept"));
    if (!overlap(now.sinks, this.oldSinks) || !running.includes(true)) return undefined;
    const former = [...this.unpaired].filter((old) => overlap(old.sinks, now.sinks));
    const [replaced] = kin(former).sort((a, b) => differences(a, now).length - differences(b, now).length);
    const mayBeNone = isMaterializer(now) && (!replaced || replaced.unlikely || now.unlikely);
    const unsure = mayBeNone || [now, ...former].some(({ name }) => kindOf(name) === "query");
    if (replaced) this.unpaired.delete(replaced);
    if (replaced?.tables.join() === now.tables.join())
      return { reason: DIFFERENCES[differences(replaced, now)[0] ?? "form"], unsure };
    if (replaced) return { reason: DIFFERENCES.input, unsure };
    return running.includes(false)
      ? undefined
      : { reason: "It would start empty, in a query that has results already.", unsure };
  }
}

export interface Circumstances {
  /** The names of the operators that are to be emptied. */
  readonly drop: readonly string[];
  /** Whether the state was begun elsewhere or by release 0.1.0, so that the runner could not merge its scans. */
  readonly flinksOwnPlan: boolean;
}

/** @param before Absent where the last deployment did not record its operators. */
export function compareOperators(
  before: OperatorsRecord | undefined,
  after: OperatorsRecord,
  details: readonly OperatorDetails[],
  { drop, flinksOwnPlan }: Circumstances,
): Judged[] {
  const now = after.list.map((operator, at): Now => ({
    ...details[at]!,
    ...operator,
    rows: operator.rows,
    columns: details[at]!.rows,
  }));
  if (before?.setup === after.setup) return new Comparison(before.list, now, drop, flinksOwnPlan).outcomes();
  const reason = before
    ? "Flink's release or a setting of its planner changed, and with it perhaps every operator."
    : "Its state is from a release that did not record its operators. Deploy the upgrade of the package alone first.";
  return now
    .filter(({ unlikely }) => !unlikely)
    .map(({ name, line }) => ({ operator: name, outcome: "incompatible", reason, line, unsure: true }));
}
