/** Sends each of a database's backfills and erasures to the one job that writes its table. */
import { parseScript } from "../../sql/script";
import { SqlTextError } from "../../syntax/tokens";
import { valueAt } from "../../util/plain";

type Arguments = Readonly<Record<string, unknown>>;

function tableOf(repair: unknown): unknown {
  const sql = valueAt(repair, ["sql"]);
  try {
    return typeof sql === "string" ? parseScript(sql).inserts[0]?.table : valueAt(repair, ["table"]);
  } catch (error) {
    if (error instanceof SqlTextError) return undefined;
    throw error;
  }
}

/**
 * One that is malformed, or of no table, stays for the job to refuse.
 *
 * @param elsewhere The tables of the other jobs.
 */
export function withOwnRepairs(job: Arguments, elsewhere: ReadonlySet<unknown>): Arguments {
  const own = (list: unknown): unknown =>
    Array.isArray(list) ? list.filter((repair) => !elsewhere.has(tableOf(repair))) : list;
  return { ...job, backfills: own(job.backfills), erasures: own(job.erasures) };
}
