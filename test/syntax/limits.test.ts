import { MAX_SIZE } from "../../lib/syntax/decode";
import { Cursor, MAX_NESTING } from "../../lib/syntax/parse/cursor";
import { Scanner } from "../../lib/syntax/scanner";
import { scriptOf } from "../../lib/sql/script";
import { SqlTextError } from "../../lib/syntax/tokens";
import { GROWING, NESTED } from "../support/sql/shapes";
import { CHECKOUT, run } from "../support/project";

/** The calls of the scanner's and the cursor's methods, through which all reading goes. */
function workOf(read) {
  let calls = 0;
  const methods = [Scanner.prototype, Cursor.prototype].flatMap((owner) =>
    Object.entries(Object.getOwnPropertyDescriptors(owner))
      .filter(([name, { value }]) => value && name !== "constructor")
      .map(([name, { value }]) => [owner, name, value]),
  );
  for (const [owner, name, method] of methods) {
    owner[name] = function (...args) {
      calls++;
      return method.apply(this, args);
    };
  }
  try {
    read();
  } finally {
    for (const [owner, name, method] of methods) owner[name] = method;
  }
  return calls;
}

const growth = (make, size) => workOf(() => scriptOf(make(size * 10))) / workOf(() => scriptOf(make(size)));

test.each(Object.entries(GROWING))("ten times the %s take ten times the work", (_, make) => {
  expect(growth(make, 100)).toBeLessThan(10.1);
});

describe.each(Object.entries(NESTED))("nested %s", (_, make) => {
  test("are read up to the limit, with work in step with their depth", () => {
    expect(scriptOf(make(MAX_NESTING)).syntax[0].kind).not.toBe("unanalysed");
    expect(growth(make, MAX_NESTING / 10)).toBeLessThan(10.1);
  });

  test.each([MAX_NESTING + 1, 5000])("are refused at %d", (depth) => {
    expect(() => scriptOf(make(depth))).toThrow(SqlTextError);
    expect(() => scriptOf(make(depth))).toThrow("nested more than 200 deep");
  });
});

test("a long chain is no nesting", () => {
  const text = `SELECT ${"a[1].b[2] IS NULL OR ".repeat(5000)} ${"1 + ".repeat(5000)} 1`;
  expect(scriptOf(text).syntax[0].query.items[0].expression.operands).toHaveLength(5001);
});

test.each([
  ["word", "中", "SELECT ", ""],
  ["number", "1", "SELECT '中', ", ""],
  ["string", "''’ ", "SELECT '", "'"],
  ["unquoted value", "中 ", "SET a=", ""],
  ["option key", "a.", "ALTER TABLE t SET ('fields.中 ", "b' = '')"],
])("one %s may fill a whole script", (_, unit, before, after) => {
  const { syntax } = scriptOf(before + unit.repeat((MAX_SIZE - 50) / unit.length) + after);
  expect(syntax[0].kind).not.toBe("unanalysed");
});

test("so it may where V8 does not optimise regular expressions, as in a process that has compiled many", () => {
  const program = `const { scriptOf } = require("./dist/sql/script");
    for (const [before, unit] of [["SELECT ", "中"], ["SELECT '中', ", "1"], ["SELECT '中'", " "], ["--", "中"], ["SET a=", "中"]]) {
      scriptOf(before + unit.repeat(${MAX_SIZE - 50}));
    }`;
  expect(run(CHECKOUT, process.execPath, "--no-regexp-optimization", "-e", program)).toMatchObject({
    status: 0,
    stderr: "",
  });
});

test("a text is read up to the limit on size, and past it not at all", () => {
  const sized = (size) => `CREATE TABLE t (a ROW<b INT '${"x".repeat(size - 32)}'>)`;

  expect(sized(MAX_SIZE)).toHaveLength(MAX_SIZE);
  expect(scriptOf(sized(MAX_SIZE)).created).toEqual(["t"]);
  expect(workOf(() => expect(() => scriptOf(sized(MAX_SIZE + 1))).toThrow("larger than 8 MiB"))).toBe(0);
});
