/**
 * The syntax tree of a Flink SQL script: plain data, in which every node has a `kind` and a span.
 *
 * Names keep their case and lose their quotes. Chains (`AND`, `+`, `UNION`, `JOIN`) are lists and nesting is limited,
 * so a tree is shallow enough for recursion, however long its statement. `walk.ts` visits any node's parts.
 */
import type * as leaves from "./leaves";
import type * as query from "./query";
import type * as statement from "./statement";

export type * from "./leaves";
export type * from "./query";
export type * from "./statement";

export type SyntaxNode =
  | statement.Statement
  | statement.ColumnSyntax
  | statement.Constraint
  | statement.WatermarkSyntax
  | statement.Like
  | query.Query
  | query.Relation
  | query.Expression
  | query.SelectItem
  | query.OrderItem
  | query.CommonTable
  | query.JoinStep
  | query.Window
  | query.FrameBound
  | query.CaseBranch
  | leaves.Identifier
  | leaves.Name
  | leaves.OptionSyntax
  | leaves.Hint
  | leaves.TypeSyntax;
