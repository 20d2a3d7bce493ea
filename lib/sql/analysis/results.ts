/** What `analyse` finds out about a job's queries. Offsets are in `job.script.text`. */
import type { DataType } from "../../syntax/data-type";
import type { Options } from "../../model/options/options";
import type { Call, Expression, Statement } from "../../syntax/tree";
import type { TableDefinition } from "../../model/tables/table";

/** Undefined where the SQL does not tell: a catalog's table, a statement that was not analysed, a placeholder. */
export type Maybe = boolean | undefined;

/** A table, at one place where the SQL names it. */
export interface NamedTable {
  /** The last part of its name. */
  readonly name: string;
  readonly at: number;
  /** Its entry in `job.tables`. Absent for a table that the job does not define. */
  readonly declared?: TableDefinition;
  /** `declared`, with the hint laid over its options. */
  readonly table?: TableDefinition;
  /** Its `OPTIONS` hint, as written. */
  readonly hint: Options;
}

export interface TableRead extends NamedTable {
  /** The versioned table of an event-time temporal join is scanned. */
  readonly access: "scan" | "lookup";
  /** For a lookup: its columns that the join's condition equates with the other side, or with a constant. */
  readonly lookupKeys: readonly string[];
  /** For a lookup: what a `LOOKUP` hint says of it, such as `async`. */
  readonly lookupHint: Options;
  /** Whether a scan gives updates or deletes. */
  readonly updates: Maybe;
  /** Whether a scan ends. */
  readonly bounded: Maybe;
}

/** Where a column's values come from. Values form a graph with shared parts: follow it with `lineage.ts`. */
export interface Value {
  /** Set for a table's column, which renaming and selecting leave as it is. */
  readonly source?: { readonly read: TableRead; readonly column: string };
  /** What computes it. A table's computed column has a `source` too, and its offsets are not in the script. */
  readonly expression?: Expression;
  /** The columns that `expression` reads. With neither `source` nor `expression`: what a union merges, or `UNNEST` opens. */
  readonly inputs: readonly Value[];
  /** Whether it may come from something that the analysis cannot see. */
  readonly opaque?: boolean;
  /** Only where it is certain, and not to be trusted for `nullable`. */
  readonly type?: DataType;
  /**
   * True if it is certainly no `ROW`. That matters because Flink finds a ROW's field even without the column's name.
   */
  readonly flat?: boolean;
  /** Set for a time attribute. */
  readonly time?: "event" | "processing";
  /** Set for the bounds that a window function adds. */
  readonly window?: "start" | "end";
  readonly windowCall?: Call;
  /** How many user functions are nested around it, those in views included. */
  readonly nesting?: number;
  /**
   * For a copy made for one use of a view: the value in the view itself. Copies keep the two sides of a self-join
   * apart.
   */
  readonly original?: Value;
}

export interface OutputColumn {
  /** The target's column; where the target is unknown, the query's own name for it. */
  readonly name: string;
  readonly value: Value;
  /** The query's own name for it, where that is matched to the target's by position. */
  readonly given?: string;
  /** The select item that gives it. */
  readonly at: number;
}

/** An `INSERT`, or a `CREATE TABLE ... AS`. One that was not analysed has its target, and all else unknown. */
export interface AnalysedInsert {
  readonly statement: Statement;
  readonly target: NamedTable;
  /** Whether the query emits updates or deletes. A batch job's never does. */
  readonly updates: Maybe;
  /** Whether all that it scans ends. */
  readonly bounded: Maybe;
  /** Each place that reads a table for it, through views and common tables. */
  readonly reads: readonly TableRead[];
  /** False when a part was not analysed, so that `reads` may lack some. */
  readonly complete: boolean;
  /** The columns that it fills, static partitions included; the target's others get NULL. Absent when unknown. */
  readonly columns?: readonly OutputColumn[];
  /** Sets of `columns`, by name, that are known to tell its rows apart. */
  readonly uniqueKeys: readonly (readonly string[])[];
}

/** What Flink would refuse for certain; or, with `doubt`, what keeps the analysis from telling. */
export interface Fault {
  readonly at: number;
  readonly message: string;
  readonly fix: string;
  readonly doubt?: boolean;
}

/** What Flink's planner refuses of a query that is valid SQL. */
export interface Refusal extends Fault {
  /** Set where a batch job is not refused. */
  readonly mode?: "streaming";
  /** The selected expressions that it is about, which count only if the result depends on them. */
  readonly node?: Expression;
  readonly otherNode?: Expression;
}
