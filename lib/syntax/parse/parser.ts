import type { Expression, Query } from "../tree";
import type { Cursor } from "./cursor";

/** How tightly operators bind, as in Flink. */
export enum Binding {
  Or = 1,
  And,
  Not,
  Is,
  Comparison,
  Membership,
  Sum,
  Product,
  Sign,
  Access,
}

/**
 * A cursor that can also read a whole expression or query. SQL nests these in nearly every part of itself, so the files
 * of the grammar reach them through this interface, and not by importing one another. `sql-parser.ts` supplies the two.
 */
export interface Parser extends Cursor {
  /** @param least The expression ends at the first operator that binds less tightly than this. */
  expression(least?: Binding): Expression;
  query(): Query;
}
