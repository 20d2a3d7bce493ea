import type { TableReference } from "../tree";
import type { Cursor } from "./cursor";
import { hints } from "./options";

export function tableName(cursor: Cursor): TableReference {
  const name = cursor.name();
  return { kind: "table", name, hints: hints(cursor), ...cursor.span(name.start) };
}
