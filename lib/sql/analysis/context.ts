import type { View } from "../../model/script/definitions";
import type { Job } from "../../model/workloads/job";
import type { Options } from "../../model/options/options";
import type { Call, ColumnReference, Query } from "../../syntax/tree";
import type { Fault, Refusal, Value } from "./results";
import type { Rows } from "./rows";
import type { Resolution, Scope } from "./scope";

/** The analysis of one statement. */
export interface Context {
  readonly job: Job;
  /** The offset at which its names are looked up. */
  readonly at: number;
  readonly settings: Options;
  /** The views that are already analysed. `until` is the offset at which a table that the view reads is redefined. */
  readonly views: ReadonlyMap<View, { readonly rows: Rows; readonly until: number }>;
  readonly resolved: Map<ColumnReference, Resolution>;
  /** How deeply user functions nest at each call. All statements share this map. */
  readonly nesting: Map<Call, number>;
  /** The earliest offset at which something that this statement has read so far is redefined. */
  until: number;
  /** The columns that an `ALTER TABLE` places with `FIRST` or `AFTER`, which the model does not follow. */
  readonly moved: ReadonlySet<string>;
  /** Whether a function of the job, or of a module that it loads, may hide the built-in one of this name. */
  mayRedefine(name: string): boolean;
  query(query: Query, scope: Scope): Rows;
  report(fault: Fault): void;
  /** For what Flink's validator refuses, other than a name. */
  refuse(fault: Fault): void;
  /** For what it refuses only as it plans the query. The `SELECT` that is being read takes those from `unplanned`. */
  refusePlan(refusal: Refusal): void;
  readonly unplanned: Refusal[];
}

export function valueOfColumn(context: Context, expression: { readonly kind: string }): Value | undefined {
  return context.resolved.get(expression as ColumnReference)?.value;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
