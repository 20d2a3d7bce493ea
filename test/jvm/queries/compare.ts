/** What the analysis and the planner each say of one case, in the same terms. */
import { type CheckedScript, checkedScript } from "../../../lib/model/script/script-job";
import type { Versions } from "../../../lib/model/versions/versions";
import { blocks } from "../../../lib/rules/engine/finding";
import { reviewScripts } from "../../../lib/rules/engine/scripts";
import { analyse } from "../../../lib/sql/analysis";
import { anyOf, covers, updatesOf } from "../../../lib/sql/analysis/rows";
import { keepsState } from "../../../lib/sql/analysis/state";
import { scriptOf } from "../../../lib/sql/script";
import { TABLES } from "./corpus";

/** What is undefined is not known. */
export interface Account {
  readonly refusal?: string;
  readonly updates?: boolean;
  readonly state?: boolean;
  /** The kinds of its joins, sorted. */
  readonly joins?: string;
  /** For each side of its last regular join: whether it is joined on a unique key. */
  readonly keyed?: string;
}

function scriptFor(sql: string, versions: Versions): CheckedScript {
  const words = new Set(["orders", ...sql.split(/\W+/)]);
  const tables = TABLES.filter((table) => words.has(table.split(" ")[2]!));
  return checkedScript("case.sql", scriptOf([...tables, sql].join(";\n")), versions);
}

/** The rules that say that Flink would refuse a job. The others are about what it would then do. */
const REFUSING =
  /^(sql\/(syntax|reserved-word|references|refused|create-table|connector)|kafka\/(table|topic-or-pattern|sink-topic|updates-need-upsert)|options\/(unknown|invalid-value))$/;

export function refusalOf(sql: string, versions: Versions): string | undefined {
  const { findings } = reviewScripts([scriptFor(sql, versions)], { today: "2026-01-01", expired: "fail" });
  return findings.find((finding) => blocks(finding) && REFUSING.test(finding.rule))?.message;
}

export function analysed(sql: string, versions: Versions): Account {
  const { pipelines, steps } = analyse(scriptFor(sql, versions).job);
  const refusal = refusalOf(sql, versions);
  if (refusal) return { refusal };
  const joins = steps.filter((step) => step.kind === "join");
  const known = joins.every(({ method }) => method) && steps.every(({ kind }) => kind !== "unknown");
  const last = joins.filter(({ method }) => method === "regular").at(-1);
  const sides = known && last && last.type !== "subquery" ? [last.left, last.right] : undefined;
  return {
    updates: updatesOf(pipelines.at(-1)!.rows),
    state: anyOf(...steps.map(keepsState)),
    joins: known ? String([...new Set(joins.map(({ method }) => method))].sort()) : undefined,
    keyed: sides && String(sides.map(({ joined, rows }) => covers(joined, rows.keys))),
  };
}

const JOINS = {
  IntervalJoin: "interval",
  LookupJoin: "lookup",
  Join: "regular",
  TemporalJoin: "temporal",
  WindowJoin: "window",
};

export function planned({ error, plan = "" }: { error?: string; plan?: string }): Account {
  if (error) return { refusal: error };
  const lines = plan.split("\n").map((line) => line.replace(/^[ :+-]*/, ""));
  const has = (operator: string): boolean => lines.some((line) => line.startsWith(`${operator}(`));
  const root = lines.find((line) => !line.startsWith("Sink("))!;
  const specs = /leftInputSpec=\[(\w+)\], rightInputSpec=\[(\w+)\]/.exec(plan)?.slice(1);
  // Flink 2.1 says that such a Top-1 only inserts. The runner corrects that, as edits/releases.test.ts shows.
  const mislabelled = /Rank\(.*rankEnd=1\].*orderBy=\[(?!(ROWTIME )?(ts|p?t|\$\d) ASC\]).*changelogMode=\[I\]/.test(
    lines.filter((line) => line.startsWith("Rank(")).join("\n"),
  );
  return {
    updates: mislabelled || !root.includes("changelogMode=[I]"),
    state:
      ["Join", "GroupAggregate", "Rank", "Deduplicate"].some(has) ||
      (has("OverAggregate") && !/RANG BETWEEN \d+ PRECEDING/.test(plan)),
    joins: String(Object.entries(JOINS).flatMap(([operator, method]) => (has(operator) ? method : []))),
    keyed: specs && String(specs.map((spec) => spec === "JoinKeyContainsUniqueKey")),
  };
}
