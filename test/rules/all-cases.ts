import { readdirSync } from "node:fs";
import { join } from "node:path";

/**
 * Each file of cases/<prefix>/ exports `CASES`: by rule id, the lists `broken`, `held` and `notEvaluated`. A case is
 * changes to the README's pipeline, or `{ script, hudi? }`, or a function that gives one. A broken case may name its `level`.
 */
export const CASE_FILES = readdirSync(join(__dirname, "cases"))
  .flatMap((folder) => readdirSync(join(__dirname, "cases", folder)).map((name) => `${folder}/${name}`))
  .map((file) => ({ file, cases: jest.requireActual(`./cases/${file}`).CASES }));
