/** Finds what a column's name means. It refuses a name only where Flink is certain to. */
import type { DataType } from "../../syntax/data-type";
import { didYouMean } from "../../util/suggest";
import type { ColumnReference } from "../../syntax/tree";
import { NILADIC } from "./functions";
import type { Fault, Value } from "./results";
import { type Field, OPAQUE, type Rows } from "./rows";
import { isFlat } from "./types";
import { hasPlaceholder } from "../../syntax/tokens";

/** One item of a `FROM` clause. */
export class Source {
  readonly guesses = new Map<string, Value>();
  private readonly byName = new Map<string, Value>();
  private suggestions = 20;

  constructor(
    readonly name: string | undefined,
    readonly fields: readonly Field[],
    readonly open: boolean,
  ) {
    for (const { name, value } of fields) if (!this.byName.has(name)) this.byName.set(name, value);
  }

  column(name: string): Value | undefined {
    return this.byName.get(name);
  }

  /** Each suggestion compares a name with every column, so only the first few slips get one. */
  candidates(): Iterable<string> {
    return this.suggestions-- > 0 ? this.byName.keys() : [];
  }

  /**
   * A value for a column of a table whose columns are unknown. A name always gets the same one, so that its mentions
   * match.
   */
  guess(name: string): Value {
    if (!this.guesses.has(name)) this.guesses.set(name, { ...OPAQUE });
    return this.guesses.get(name)!;
  }

  /** Whether a name that is none of its columns may yet be a field of one. */
  mayHide(name: string): boolean {
    return this.fields.some(({ value }) => (value.type ? hasField(value.type, name) : !isFlat(value)));
  }
}

function hasField({ fields }: DataType, wanted: string): boolean {
  return fields.some(({ name, type }) => name === wanted || hasField(type, wanted));
}

export interface CommonTables {
  readonly byName: ReadonlyMap<string, Rows>;
  readonly outer?: CommonTables;
}

export interface Scope {
  readonly sources: readonly Source[];
  readonly outer?: Scope;
  readonly commons?: CommonTables;
  /** Set by `USING` and `NATURAL`, which make one column of two. */
  readonly merges?: boolean;
  /** Set in `MATCH_RECOGNIZE`, where any qualifier may be a pattern variable. */
  readonly patterns?: boolean;
}

export interface Resolution {
  readonly value: Value;
  /** The column: `value`, or the `ROW` that it is a field of. */
  readonly root: Value;
  readonly source?: Source;
  readonly fault?: Fault;
}

const UNRESOLVED: Resolution = { value: OPAQUE, root: OPAQUE };

function followed(reference: ColumnReference, source: Source, [name, ...path]: readonly string[]): Resolution {
  const root = source.column(name!)!;
  let { type } = root;
  for (const part of path) {
    const field = type?.fields.find((each) => each.name === part);
    if (type && !field && !hasField(type, part)) {
      const names = type.fields.map((each) => each.name);
      const message = `"${reference.parts.join(".")}" names a field "${part}" that the column "${name}" does not have.${didYouMean(part, names)}`;
      return { ...UNRESOLVED, fault: { at: reference.start, message, fix: "Correct the field's name." } };
    }
    type = field?.type;
  }
  return { root, source, value: path.length === 0 ? root : { expression: reference, inputs: [root], type } };
}

/** The meanings that a name may have in one `FROM` clause, the likeliest first. */
function* meanings(reference: ColumnReference, scope: Scope): Generator<Resolution> {
  const { parts } = reference;
  // The qualifier may have a catalog and a database before it.
  for (let length = 1; length < Math.min(parts.length, 4); length++) {
    const rest = parts.slice(length);
    for (const source of scope.sources) {
      if (source.name !== parts[length - 1] && !(scope.patterns && length === 1)) continue;
      if (source.column(rest[0]!)) yield followed(reference, source, rest);
      else if (source.open || source.mayHide(rest[0]!)) {
        const root = source.guess(rest.join("."));
        yield { value: root, root, source };
      }
    }
  }

  const name = parts[0]!;
  const having = scope.sources.filter((source) => source.column(name));
  if (having.length > 1 && parts.length === 1 && !scope.merges && !name.startsWith("EXPR$")) {
    const options = having.flatMap((source) => (source.name === undefined ? [] : `${source.name}.${name}`));
    const message = `The column "${name}" is ambiguous: ${having.length} of the query's tables have it.`;
    const fix = `Name its table${options.length > 0 ? `: ${options.join(" or ")}` : ""}.`;
    yield { ...UNRESOLVED, fault: { at: reference.start, message, fix } };
    return;
  }
  for (const source of having) yield followed(reference, source, parts);

  const open = scope.sources.filter((source) => source.open);
  if (open.length > 1) yield UNRESOLVED;
  else if (open[0] && parts.length === 1)
    yield { value: open[0].guess(name), root: open[0].guess(name), source: open[0] };
}

function missing({ parts, start: at }: ColumnReference, sources: readonly Source[]): Fault {
  const [first, second] = parts as [string, string?];
  const namesIn = (some: readonly Source[]): string[] => some.flatMap((source) => [...source.candidates()]);
  const tables = sources.flatMap(({ name }) => name ?? []);
  if (second === undefined) {
    const where =
      tables.length === 1 && sources.length === 1 ? `"${tables[0]}" has no` : "None of the query's tables has a";
    return {
      at,
      message: `${where} column "${first}".${didYouMean(first, namesIn(sources))}`,
      fix: "Correct the name; letter case counts. An alias from the select list can be used only in ORDER BY, or by an outer query.",
    };
  }
  const named = sources.filter(({ name }) => name === first);
  return named.length > 0
    ? {
        at,
        message: `"${first}" has no column "${second}".${didYouMean(second, namesIn(named))}`,
        fix: "Correct the name; letter case counts.",
      }
    : {
        at,
        message: `"${parts.join(".")}" names no table that the query has here.${didYouMean(first, tables)}`,
        fix: "Use the table's alias where it has one; letter case counts.",
      };
}

export function resolve(reference: ColumnReference, innermost: Scope): Resolution {
  const { parts } = reference;
  if (parts.some(hasPlaceholder)) return UNRESOLVED;
  const seen: Source[] = [];
  let refused: Resolution | undefined;
  for (let scope: Scope | undefined = innermost; scope; scope = scope.outer) {
    for (const meaning of meanings(reference, scope)) {
      if (!meaning.fault) return refused && parts.length === 1 ? refused : meaning;
      refused ??= meaning;
    }
    seen.push(...scope.sources);
  }
  if (parts.length === 1 && NILADIC.has(parts[0]!.toUpperCase())) {
    const value = { expression: reference, inputs: [], flat: true };
    return { value, root: value };
  }
  if (refused && parts.length === 1) return refused;
  const qualified = parts.length > 1 && seen.some(({ name }) => name === parts[0]);
  const hidden = (source: Source): boolean =>
    source.open || source.mayHide(parts[0]!) || hasPlaceholder(source.name ?? "");
  if (parts.at(-1)!.startsWith("EXPR$") || (!qualified && seen.some(hidden))) return UNRESOLVED;
  return refused ?? { ...UNRESOLVED, fault: missing(reference, seen) };
}
