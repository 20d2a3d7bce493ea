import type { Expression, Query } from "../tree";
import { Cursor } from "./cursor";
import { expression } from "./expressions";
import type { Binding, Parser } from "./parser";
import { query } from "./queries";

export class SqlParser extends Cursor implements Parser {
  expression(least?: Binding): Expression {
    return expression(this, least);
  }

  query(): Query {
    return query(this);
  }
}
