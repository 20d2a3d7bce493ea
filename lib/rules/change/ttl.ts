import { type JobChange, keepsState } from "../../formats/state/change";
import type { Keeper, StateRecord } from "../../formats/state/records";
import { DAY, formatDuration } from "../../model/options/units";
import type { Rule, Verdicts } from "../engine/rule";
import { list } from "../support/wording";
import { resetFix } from "./restore-advice";

const KEEPERS: Readonly<Record<Keeper["kind"], string>> = {
  aggregate: "the aggregate over",
  join: "the joined rows of",
  rank: "the Top-N or deduplication of",
  over: "the OVER window on",
  versions: "the temporal join's versions of",
  source: "the changelog normalization of",
  sink: "the upsert materializer of",
  index: "the state index of",
  query: "the query on",
};

/** These operators expire state with timers, so its stored form is the same with a TTL and without. */
const CLEARED_BY_TIMERS: readonly Keeper["kind"][] = ["over", "versions"];

/** In milliseconds, and Infinity with no TTL. */
interface TtlChange {
  readonly keeper: Keeper;
  readonly from: number;
  readonly to: number;
}

function ttlsOf({ keepers, ttl }: StateRecord): Map<string, { keeper: Keeper; ttl: number }> {
  const counts = new Map<string, number>();
  return new Map(
    keepers.map((keeper) => {
      const name = `${keeper.kind} ${keeper.table}`;
      counts.set(name, (counts.get(name) ?? 0) + 1);
      return [`${counts.get(name)} ${name}`, { keeper, ttl: (keeper.ttl ?? ttl) || Infinity }];
    }),
  );
}

function ttlChanges(change: JobChange): TtlChange[] {
  const { before, after } = change;
  if (!before.state || !after.state || !keepsState(change)) return [];
  const earlier = ttlsOf(before.state);
  return [...ttlsOf(after.state)]
    .map(([name, { keeper, ttl }]) => ({ keeper, from: earlier.get(name)?.ttl ?? ttl, to: ttl }))
    .filter(({ from, to }) => from !== to);
}

function isSwitch({ keeper, from, to }: TtlChange): boolean {
  return Math.max(from, to) === Infinity && !CLEARED_BY_TIMERS.includes(keeper.kind);
}

/** One entry for each pair of TTLs, since a job's TTL may hold for hundreds of operators. */
function grouped(changes: readonly TtlChange[]): { what: string; from: number; to: number }[] {
  const groups = new Map(changes.map((change) => [`${change.from} ${change.to}`, change]));
  return [...groups.values()].map(({ keeper: { kind, table }, from, to }) => {
    const others = changes.filter((each) => each.from === from && each.to === to).length - 1;
    const first = `${KEEPERS[kind]} ${table ? list([table]) : "its input"}`;
    return {
      what: others > 0 ? `${first} and ${others} more ${others === 1 ? "operator" : "operators"}` : first,
      from,
      to,
    };
  });
}

function span(ttl: number): string {
  if (ttl === Infinity) return "for ever";
  return ttl % DAY === 0 ? `${ttl / DAY} d` : formatDuration(ttl);
}

function switchFaults(change: JobChange): Verdicts {
  return grouped(ttlChanges(change).filter(isSwitch)).map(({ what, to }) => ({
    message: `The TTL of ${what} is turned ${to === Infinity ? "off" : "on"}. Flink stores state differently with a TTL, so the savepoint does not fit.`,
    fix: `${to === Infinity ? 'To keep the state for good, set a TTL that never ends, such as "36500 d".' : "Leave the TTL off."} Or ${resetFix(change)}`,
  }));
}

function shorteningFaults(change: JobChange): Verdicts {
  const shortened = ttlChanges(change).filter((each) => each.to < each.from && !isSwitch(each));
  return grouped(shortened).map(({ what, from, to }) => ({
    message: `The TTL of ${what} falls from ${span(from)} to ${span(to)}, so the state of every key that is idle for longer is dropped. When such a key comes back, its results start from nothing.`,
    fix: `Keep the TTL. If no key comes back after being idle for ${span(to)}, waive this rule for one deployment.`,
  }));
}

export const TTL_CHANGE_RULES: readonly Rule[] = [
  {
    id: "change/ttl-shortened",
    level: "error",
    summary: "A restored job does not shorten a state TTL.",
    reason:
      "The shorter TTL also expires existing state. Sums restart from zero, joins miss rows, and an index forgets keys.",
    fix: "Keep the TTL. If no key is idle for longer than the new one, waive this rule for one deployment.",
    jobChange: shorteningFaults,
  },
  {
    id: "change/ttl-switched",
    level: "error",
    summary: "A restored job does not turn a state TTL on or off.",
    reason:
      "With a TTL, Flink stores a timestamp in each state entry. Flink 1 cannot read one form as the other, and 2.1 does not promise to.",
    fix: "Drop the state with `restore`. Rather than turn a TTL off, make it very long.",
    jobChange: switchFaults,
  },
];
