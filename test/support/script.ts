import { checkedScript } from "../../lib/model/script/script-job";
import { reviewScripts } from "../../lib/rules/engine/scripts";
import { today } from "../../lib/rules/waiver/waivers";
import { scriptOf } from "../../lib/sql/script";
import { VERSION_PAIRS } from "../../lib/model/versions/releases";

function scriptsOf(sql, hudi = "1.2") {
  const versions = VERSION_PAIRS.find((pair) => pair.hudi === hudi);
  const files = typeof sql === "string" ? { "job.sql": sql } : sql;
  return Object.entries(files).map(([file, text]) => checkedScript(file, scriptOf(text), versions));
}

/** The job that `check` makes of a script. */
export const scriptJob = (sql, { hudi = "1.2" } = {}) => scriptsOf(sql, hudi)[0].job;

/** What `check` finds and waives in one script, or in several by their file names. */
export function reviewed(sql, { hudi = "1.2", strict = false } = {}) {
  return reviewScripts(scriptsOf(sql, hudi), { today: today(), expired: "fail", strict });
}

export const checked = (sql, options = {}) => reviewed(sql, options).findings;
