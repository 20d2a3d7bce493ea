/** Which changes of a column's type keep each of its values. The runner's `Widening` says the same. */
import { type DataType, mapType } from "../../syntax/data-type";

/** Each from its narrowest. */
const NUMBERS = [
  ["TINYINT", "SMALLINT", "INT", "BIGINT"],
  ["FLOAT", "DOUBLE"],
];

const DEFAULTS: Readonly<Record<string, readonly number[]>> = {
  DECIMAL: [10, 0],
  TIME: [0],
  TIMESTAMP: [6],
  TIMESTAMP_LTZ: [6],
};

/** Without the comments, lengths and spellings that make no difference to what is stored. */
export function storedType(type: DataType): DataType {
  return mapType(type, (inner) => {
    if (/CHAR$/.test(inner.name)) return { ...inner, name: "STRING", parameters: [] };
    if (/BINARY$/.test(inner.name)) return { ...inner, name: "BYTES", parameters: [] };
    return {
      ...inner,
      parameters: (DEFAULTS[inner.name] ?? []).map((value, index) => inner.parameters[index] ?? value),
      fields: inner.fields.map((field) => ({ ...field, comment: undefined })),
    };
  });
}

/** Whether `to` has more digits than `from`, and is otherwise the same. Both are as `storedType` gives them. */
export function isWider(from: DataType, to: DataType): boolean {
  if (from.name !== to.name)
    return NUMBERS.some((names) => names.includes(from.name) && names.indexOf(from.name) < names.indexOf(to.name));
  const [[before, scale], [after, newScale]] = [from.parameters, to.parameters];
  return /^(DECIMAL|TIMESTAMP)/.test(from.name) && before! < after! && scale === newScale;
}
