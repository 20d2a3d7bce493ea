import { parseDataType } from "../../lib/syntax/data-type";
import { typeText } from "../../lib/sql/emit/ddl";

test.each([
  ["bigint not null", "BIGINT NOT NULL"],
  ["INTEGER NULL", "INT"],
  ["numeric( 10,2 )", "DECIMAL(10, 2)"],
  ["DOUBLE PRECISION", "DOUBLE"],
  ["TIMESTAMP(3) WITH LOCAL TIME ZONE", "TIMESTAMP_LTZ(3)"],
  ["TIME WITHOUT TIME ZONE", "TIME"],
  ["INT NOT NULL ARRAY", "ARRAY<INT NOT NULL>"],
  ["MAP<STRING,ARRAY<INT>>", "MAP<STRING, ARRAY<INT>>"],
  ["ROW(order INT 'it''s', `a``b` ROW<名 STRING>)", "ROW<`order` INT 'it''s', `a``b` ROW<`名` STRING>>"],
])("%s is written as %s", (text, written) => {
  expect(typeText(parseDataType(text))).toBe(written);
  expect(parseDataType(written)).toEqual(parseDataType(text));
});

test.each([
  ["", "Expected a type, found nothing"],
  ["BIGNT", 'Did you mean "BIGINT"?'],
  ["DATETIME", "Use TIMESTAMP(3)"],
  ["TIMESTAMP WITH TIME ZONE", "Use TIMESTAMP_LTZ"],
  ["INT(11)", "INT takes no length or precision"],
  ["DECIMAL(5, 6)", 'Expected a number from 0 to 5, found "6"'],
  ["TIMESTAMP(10)", "from 0 to 9"],
  ["MAP<STRING>", 'Expected ",", found ">"'],
  ["ROW<a INT, a INT>", "two fields named a"],
  ["INT, evil STRING", "Expected the end of the type"],
  [`${"ARRAY<".repeat(100)}INT${">".repeat(100)}`, "nest at most 64 deep"],
])("%j is refused", (text, cause) => expect(() => parseDataType(text)).toThrow(cause));
