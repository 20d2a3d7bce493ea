import { SqlTextError } from "../../lib/syntax/tokens";
import { checked } from "../support/script";
import { CASE_FILES } from "./all-cases";

const SCRIPTS: string[] = CASE_FILES.flatMap(({ cases }) => Object.values(cases))
  .flatMap((lists) => Object.values(lists).flat())
  .flatMap(({ script }) => (typeof script === "string" ? script : []));

const VALUES = ["''", "'${x}'", "'0'", "'-1'", "'true'", "'a, b'", "'__proto__'", "'99999999999999999999'", "'hudi'"];

/** Each takes a script and a way to pick one item of a list. */
const EDITS = [
  (sql, pick) => sql.replace(pick(sql.match(/= '[^']*'/g) ?? [""]), () => `= ${pick(VALUES)}`),
  (sql, pick) => sql.replace(pick(sql.match(/'[^']*' = '[^']*',/g) ?? [""]), ""),
  (sql, pick) => sql.replace(pick(sql.split(";")), ""),
  (sql, pick) => `${sql};${pick(sql.split(";"))}`,
  (sql, pick) => sql.replace(pick(sql.match(/\w+/g) ?? [""]), () => pick(["${x}", "constructor", ""])),
  (sql, pick) => `${sql};\n${pick(SCRIPTS)}`,
];

test("every edit of a script gives findings that can be read and have a place, or is refused as text", () => {
  let seed = 5;
  const pick = (items) => items[(seed = (seed * 48_271) % 2_147_483_647) % items.length];
  let judged = 0;
  for (let round = 0; round < 300; round++) {
    const sql = [1, 2, 3].reduce((text) => pick(EDITS)(text, pick), pick(SCRIPTS));
    try {
      const odd = checked(sql, { hudi: pick(["0.14", "1.2"]) }).filter(
        ({ message, fix, line }) => !(line >= 1) || /undefined|NaN|Infinity|\[object|<unknown:/.test(message + fix),
      );
      expect(odd).toEqual([]);
      judged++;
    } catch (error) {
      if (!(error instanceof SqlTextError)) throw new Error(`${error.stack}\nIn:\n${sql}`, { cause: error });
    }
  }
  expect(judged).toBeGreaterThan(240);
}, 120_000);
