/** What differs between two workloads. Values are compared as they are, and masked only to be shown. */
import { diffArrays } from "diff";
import { LIVE_SETTING } from "../../manifests/flink-deployment";
import { SECRET_TEXT } from "../render/wire";
import type { OptionChange } from "./report";
import { holdsSecretConfig, maskOption, maskSql } from "./secrets";
import { type Setting, workloadSettings } from "./settings";
import type { Workload } from "./snapshot";
import type { Same } from "./values";

const CONTEXT_LINES = 2;
/** Beyond this many edits, finding the shortest diff takes long and helps nobody. */
const MOST_EDITS = 2000;

/** @param secret Whether any value of `before` may be a secret. */
export function optionChanges(
  before: readonly Setting[],
  after: readonly Setting[],
  same: Same,
  secret = false,
): OptionChange[] {
  const [was, is] = [before, after].map(
    (settings) => new Map(settings.map((setting) => [JSON.stringify([setting.table, setting.key]), setting])),
  ) as [Map<string, Setting>, Map<string, Setting>];
  return [...new Map([...is, ...was])].flatMap(([id, { table, key }]) => {
    const [from, to] = [was.get(id)?.value, is.get(id)?.value];
    if (same(from, to)) return [];
    return {
      table,
      key,
      before:
        from !== undefined && (secret || (holdsSecretConfig(to) && !holdsSecretConfig(from)))
          ? SECRET_TEXT
          : maskOption(key, from),
      after: maskOption(key, to),
    };
  });
}

function sameLines(before: string, after: string, same: Same): boolean {
  const [was, is] = [before.split("\n"), after.split("\n")];
  return was.length === is.length && was.every((line, index) => same(line, is[index]));
}

export function sqlChanges(before: string, after: string, same: Same, secret = false): string | undefined {
  if (sameLines(before, after, same)) return undefined;
  const lines = (sql: string, safe?: string): { text: string; shown: string }[] => {
    const shown = maskSql(sql, safe).split("\n");
    return sql === ""
      ? []
      : sql
          .replace(/\n$/, "")
          .split("\n")
          .map((text, index) => ({ text, shown: shown[index]! }));
  };
  const suspect = secret || (holdsSecretConfig(after) && !holdsSecretConfig(before));
  const [was, is] = [lines(before, suspect ? after : undefined), lines(after)];
  const comparator = (a: { text: string }, b: { text: string }): boolean => same(a.text, b.text);
  const parts = diffArrays(was, is, { comparator, maxEditLength: MOST_EDITS }) ?? [
    { value: was, added: false, removed: true },
    { value: is, added: true, removed: false },
  ];
  const marked = parts.flatMap(({ value, added, removed }) =>
    value.map(({ shown }) => `${added ? "+" : removed ? "-" : " "}${shown}`),
  );
  const kept = marked.map((_, index) =>
    marked.slice(Math.max(0, index - CONTEXT_LINES), index + CONTEXT_LINES + 1).some((line) => line[0] !== " "),
  );
  // A hunk is headed by the start of its statement, which the context may not reach.
  const heading = (index: number): string => {
    let start = index;
    while (start > 0 && !/;$|^.$/.test(marked[start - 1]!)) start--;
    return start < index ? `@@ ${marked[start]!.slice(1)}` : "@@";
  };
  return marked
    .flatMap((line, index) => (!kept[index] ? [] : kept[index - 1] ? [line] : [heading(index), line]))
    .join("\n");
}

export function needsRestart({ table, key }: OptionChange): boolean {
  return table !== undefined || !LIVE_SETTING.test(key);
}

export interface WorkloadChanges {
  readonly options: readonly OptionChange[];
  readonly sql?: string;
  /** Whether the operator would have to stop the job for them. */
  readonly restarts: boolean;
}

/** Undefined where a spec is encrypted. */
export function workloadChanges(before: Workload, after: Workload, same: Same): WorkloadChanges | undefined {
  if (!before.spec || !after.spec) return undefined;
  const [was, is] = [workloadSettings(before.spec), workloadSettings(after.spec)];
  const options = optionChanges(was.settings, is.settings, same, before.secret);
  return {
    options,
    sql: sqlChanges(was.sql, is.sql, same, before.secret),
    restarts:
      (was.revision !== undefined && is.revision !== undefined && was.revision !== is.revision) ||
      options.some(needsRestart) ||
      !sameLines(was.wholeSql, is.wholeSql, same),
  };
}
