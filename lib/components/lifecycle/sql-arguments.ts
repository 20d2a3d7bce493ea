import { readFileSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { annotationsOf } from "../../model/script/annotations";
import { columnEntries } from "../../model/tables/columns";
import { tableStateTtl } from "../../model/workloads/job-schema";
import { formatPath, isPlainObject } from "../../util/plain";
import type { Script } from "../../model/script/script";
import { decodeSql, EncodingError, encodingProblem, sizeProblem } from "../../syntax/decode";
import { expressionProblem } from "../../syntax/expression";
import { parseScript } from "../../sql/script";
import { withStateTtls } from "../../sql/emit/state-ttl";
import { positionsIn, SqlTextError } from "../../syntax/tokens";
import type { Draft } from "./draft";
import { unreadable } from "./unreadable";

/** Notes each computed column or watermark whose SQL would not stay inside its place in the DDL. */
export function checkExpressions(draft: Draft): void {
  const holders = [
    ...columnEntries(draft.args.columns).map(([key, column]) => [["columns", key], column] as const),
    [["watermark"], draft.args.watermark] as const,
  ];
  for (const [path, holder] of holders) {
    const problem =
      isPlainObject(holder) && typeof holder.expression === "string" && expressionProblem(holder.expression);
    if (problem) draft.problem(formatPath([...path, "expression"]), problem);
  }
}

function readSqlFile(draft: Draft, file: string): string | undefined {
  const { encoding } = draft.args;
  if (encoding !== undefined && typeof encoding !== "string") return undefined;
  const unknown = encoding === undefined ? undefined : encodingProblem(encoding);
  if (unknown) {
    draft.problem("encoding", unknown);
    return undefined;
  }
  try {
    const tooLarge = sizeProblem(statSync(file).size);
    if (tooLarge) {
      draft.problem("sqlFile", `${resolve(file)}: ${tooLarge}`);
      return undefined;
    }
    return decodeSql(readFileSync(file), encoding, "the argument encoding");
  } catch (error) {
    if (error instanceof EncodingError) {
      const { line, column } = error.position;
      draft.problem("sqlFile", `${file}, line ${line}, column ${column}: ${error.message}`);
      return undefined;
    }
    draft.problem("sqlFile", unreadable(file, error as NodeJS.ErrnoException));
    return undefined;
  }
}

function withTableTtls(draft: Draft, script: Script): Script {
  const ttls = tableStateTtl.safeParse(draft.args.tableStateTtl).data;
  if (!ttls) return script;
  const { text, unused } = withStateTtls(script, ttls);
  for (const name of unused) {
    const message = `No stream join or GROUP BY reads "${name}" directly, so nothing keeps its rows. Name the table or view that one does read.`;
    draft.problem(formatPath(["tableStateTtl", name]), message);
  }
  return parseScript(text);
}

/** The job's `sql` or `sqlFile`. Undefined when there is a problem, which this or the schema reports. */
export function readScript(draft: Draft): Script | undefined {
  const { sql, sqlFile } = draft.args;
  if ((sql === undefined) === (sqlFile === undefined)) {
    draft.problem("sql", `Give either sql or sqlFile${sql === undefined ? "" : ", not both"}.`);
    return undefined;
  }
  const given = typeof sqlFile === "string" ? readSqlFile(draft, sqlFile) : sql;
  if (typeof given !== "string") return undefined;
  const text = given.replace(/^\uFEFF/, "");
  const refuse = (problems: readonly { at: number; message: string }[]): undefined => {
    const positionAt = positionsIn(text);
    const [path, file] = typeof sqlFile === "string" ? ["sqlFile", `${sqlFile}, line`] : ["sql", "Line"];
    for (const { at, message } of problems) {
      const { line, column } = positionAt(at);
      draft.problem(path, `${file} ${line}, column ${column}: ${message}`);
    }
  };
  try {
    const script = parseScript(text);
    const { problems } = annotationsOf(script);
    return problems.length > 0 ? refuse(problems) : withTableTtls(draft, script);
  } catch (error) {
    if (!(error instanceof SqlTextError)) throw error;
    return refuse([{ at: error.offset, message: error.message }]);
  }
}
