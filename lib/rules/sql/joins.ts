/** Joins of two streams. */
import type { Job } from "../../model/workloads/job";
import { nodesOf } from "../../syntax/tree/walk";
import { analyse, lineageOf, type TableRead, type Value } from "../../sql/analysis";
import {
  covers,
  fold,
  type Joining,
  originalOf,
  type Side,
  type Step,
  stepsUpTo,
  updatesOf,
} from "../../sql/analysis/rows";
import { notEvaluated, type Rule, type Verdict, type Verdicts } from "../engine/rule";
import { factFix } from "../support/wording";
import {
  columnsNamed,
  joinsStreams,
  once,
  regularJoins,
  scansBelow,
  sideName,
  streamingSteps,
  unseen,
} from "../support/sql-steps";
import { flinkOf } from "../../model/versions/releases";

const MAX_STREAM_JOINS = 3;
const MAX_DEPTH = 3;

/** Counts the joins on the longest path from a table to the sink, so joins in a view on a shorter path add nothing. */
function streamJoinCount(job: Job): Verdicts {
  const { steps, pipelines } = analyse(job);
  const countOf = fold<{ count: number; at?: number }>(steps, (step, inputs) => {
    const longest = inputs.reduce((a, b) => (b.count > a.count ? b : a), { count: 0 });
    if (!joinsStreams(job, step)) return longest;
    return { count: longest.count + 1, at: longest.count === MAX_STREAM_JOINS ? step.at : longest.at };
  });
  const counts = pipelines.filter(({ batch }) => !batch).map(({ rows }) => countOf(rows.step));
  return [...new Map(counts.map((each) => [each.at, each])).values()].map(
    ({ count, at }) =>
      count > MAX_STREAM_JOINS && {
        at,
        message: `The query joins ${count} streams to the first one, views included; at most ${MAX_STREAM_JOINS} are allowed. Each join keeps both of its inputs in state, so checkpoints and latency grow with every one.`,
        fix: "Use lookup joins (FOR SYSTEM_TIME AS OF) for dimensions, merge the streams in one Hudi table by partial update, or split the job in two with a Kafka topic between them.",
      },
  );
}

interface Depth {
  /** The levels as they are written here. */
  readonly written: number;
  /** Only the levels that join, which is all that a view brings along. */
  readonly joining: number;
  /** Whether the `SELECT` that is being read joins streams. */
  readonly joins: boolean;
  readonly at: number;
}

function nestingDepth(job: Job): Verdicts {
  const { steps, pipelines } = analyse(job);
  const deepest = (inputs: readonly Depth[], step: Step): Depth => ({
    ...inputs.reduce((a, b) => (b.written > a.written ? b : a), { written: 0, at: step.at }),
    joining: inputs.reduce((most, { joining }) => Math.max(most, joining), 0),
    joins: inputs.some(({ joins }) => joins),
  });
  const depthOf = fold<Depth>(steps, (step, inputs) => {
    const below = deepest(inputs, step);
    if (step.kind === "join") return { ...below, joins: below.joins || !step.versioned };
    if (step.kind === "view")
      return below.written > MAX_DEPTH ? below : { ...below, written: below.joining, at: step.at };
    if (step.kind !== "select") return below;
    // Flink has no other way to write a Top-N than two levels, so they count as one.
    const ranks = step.inputs[0]!.kind === "over" && !below.joins;
    const written = below.written + (ranks ? 0 : 1);
    const at = below.written === 0 ? step.at : below.at;
    return { written, joining: below.joining + (below.joins ? 1 : 0), joins: false, at };
  });
  const depths = pipelines.filter(({ batch }) => !batch).map(({ rows }) => depthOf(rows.step));
  return [...new Map(depths.map((depth) => [depth.at, depth])).values()].map(
    ({ written, at }) =>
      written > MAX_DEPTH && {
        at,
        message: `Joins and subqueries nest ${written} deep here, the outer SELECT included; at most ${MAX_DEPTH} are allowed. Each level that joins multiplies the retractions of the one inside it.`,
        fix: "Flatten the subqueries into one join, move a level that only selects or filters into a view, or write the inner part to a table.",
      },
  );
}

function boundedInJoin(job: Job, join: Joining): Verdict | false {
  if (!joinsStreams(job, join)) return false;
  const sides = [join.left, join.right];
  if (sides.some(({ rows }) => rows.bounded === undefined))
    return unseen(job, join, "whether a side of this join is bounded");
  const [ending, endless] = (join.left.rows.bounded ? sides : sides.reverse()) as [Side, Side];
  return (
    ending.rows.bounded === true && {
      at: join.at,
      message: `This joins ${sideName(job, ending)}, which is read once, to ${sideName(job, endless)}, which never ends. Later changes to the first are never seen, and once the state TTL drops its rows nothing matches any more.`,
      fix: "Look it up instead (JOIN ... FOR SYSTEM_TIME AS OF a processing time), or read it as a stream: read.streaming.enabled for Hudi, a CDC connector for a database.",
    }
  );
}

function joinOnKey(job: Job, join: Joining): Verdict | false {
  const sides = [join.left, join.right];
  const keyless = sides.find(
    ({ rows }) => rows.step.kind === "read" && !rows.open && updatesOf(rows) && rows.keys.length === 0,
  );
  if (keyless) {
    return {
      at: join.at,
      message: `${sideName(job, keyless)} has updates and no primary key, so this join shuffles and stores its rows by their whole content, and may emit the changes of one row out of order.`,
      fix: "Declare the table's PRIMARY KEY (...) NOT ENFORCED.",
    };
  }
  if (sides.some(({ joined, rows }) => covers(joined, rows.keys))) return false;
  if (sides.some(({ rows, joined }) => rows.open || joined.some(({ opaque }) => opaque))) {
    return unseen(job, join, "whether this join is on a key");
  }
  const [left, right] = sides.map(
    (side) => `${sideName(job, side)} on ${columnsNamed(side, side.joined) || "no column"}`,
  );
  return {
    at: join.at,
    message: `This joins ${left} to ${right}, and neither is a declared key. Flink keeps all rows with the same join value in state, and emits every pairing of them in no fixed order.`,
    fix: "Join on the primary key of one side, and declare it; or deduplicate that side by the join's columns first; or bound the join by time.",
  };
}

/** The planner drops a column that nothing above the join needs, and the key with it. */
function droppedKeys(job: Job): Verdicts {
  const { pipelines, steps } = analyse(job);
  const outputs = pipelines.flatMap(({ rows }) => rows.fields.map(({ value }) => value));
  const needed = new Set(lineageOf([...outputs, ...steps.flatMap(({ uses = [] }) => uses)]).map(originalOf));
  // What is aggregated cannot be selected.
  const roots = pipelines.filter(({ rows }) => !rows.open).map(({ rows }) => rows.step);
  const selectable = new Set(stepsUpTo(roots, ({ kind }) => kind !== "aggregate"));
  const lacking = (key: readonly Value[]): Value[] => key.filter((value) => !needed.has(originalOf(value)));
  return regularJoins(job).map(([join]) =>
    [join.left, join.right].map((side) => {
      const { keys } = side.rows;
      const key = keys.find((each) => each.length > 1);
      const isJoin = side.rows.step.kind === "join";
      if (!key || isJoin || !selectable.has(join) || keys.some((each) => lacking(each).length === 0)) return false;
      const dropped = columnsNamed(side, lacking(key));
      return {
        at: join.at,
        message: `${sideName(job, side)} has the key (${columnsNamed(side, key)}), and the query does not select ${dropped}. The join then sees no unique key, and keeps and retracts rows by their whole content.`,
        fix: `Select ${dropped} too, and carry it to the sink.`,
      };
    }),
  );
}

function snowflake({ type, left, at }: Joining): Verdict | false {
  const padded = left.joined.filter((value) =>
    left.rows.paddings.some(
      ({ values, matched, derived }) =>
        derived.includes(value) ||
        [value, ...(value.source ? [] : value.inputs)].some((each) => values.includes(each) && !matched.includes(each)),
    ),
  );
  const table = padded[0]?.source?.read.name;
  return (
    type === "left" &&
    padded.length > 0 && {
      at,
      message: `This LEFT JOIN is keyed on ${columnsNamed(left, padded)}${table ? ` of "${table}"` : ""}, from the right side of an earlier one. When that value changes, the delete and the insert take different subtasks, and the delete may arrive last and remove the row.`,
      fix: "Join the two right-hand tables in a view first, then join that view to the leftmost table.",
    }
  );
}

function lateFilters(job: Job, join: Joining): Verdicts {
  const { left, right, type, method } = join;
  const isPlain = ({ expression }: Side["filters"][number]): boolean => nodesOf(expression, "subquery").length === 0;
  const first = (side: Side, clause: string): number | undefined =>
    side.filters.find((filter) => filter.clause === clause && isPlain(filter))?.expression.start;
  const fix = (side: Side): string => `Filter ${sideName(job, side)} in a subquery or a view, and join that.`;

  const preserved = [
    ...(type === "left" || type === "full" ? [left] : []),
    ...(type === "right" || type === "full" ? [right] : []),
  ];
  const inOn = preserved.map((side) => {
    const at = method === "regular" ? first(side, "ON") : undefined;
    return (
      at !== undefined && {
        at,
        message: `This ON condition tests only ${sideName(job, side)}, whose rows the outer join keeps either way. So it filters nothing: all rows are shuffled and stored, and those that fail it come out with NULLs.`,
        fix: `${fix(side)} If the other rows must stay in the result, add them after the join with UNION ALL.`,
      }
    );
  });
  const [onLeft, onRight] = [first(left, "WHERE"), first(right, "WHERE")];
  return [
    inOn,
    method === "temporal" &&
      onLeft !== undefined && {
        at: onLeft,
        message: `Flink applies this filter only after the temporal join, so every row of ${sideName(job, left)} is shuffled and waits in state for the watermark.`,
        fix: fix(left),
      },
    method === "regular" &&
      type === "inner" &&
      onLeft !== undefined &&
      onRight !== undefined && {
        at: Math.min(onLeft, onRight),
        message: `Both ${sideName(job, left)} and ${sideName(job, right)} are filtered only after they are joined. Flink moves such filters ahead of an inner join, but not ahead of an outer join's optional side or a temporal join, so an edit of the join can put every row into state.`,
        fix: "Filter each side in a subquery or a view, and join those.",
      },
  ];
}

function dimensionTtl(job: Job, join: Joining): Verdict | false {
  if (join.left.ttl !== undefined || join.right.ttl !== undefined) return false;
  const scans = ({ rows }: Side): readonly TableRead[] => scansBelow(job)(rows.step);
  const roleOf = (side: Side): string | undefined => {
    const roles = scans(side).map(({ table }) => table?.facts.role);
    return roles.includes("fact") ? "fact" : roles.includes(undefined) ? undefined : roles[0];
  };
  const sides = [join.left, join.right];
  const [fact, dimension] = ["fact", "dimension"].map((role) => sides.find((side) => roleOf(side) === role));
  const unstated = sides
    .filter((side) => !roleOf(side))
    .flatMap(scans)
    .find(({ table }) => !table?.facts.role);
  if (unstated && !unstated.table) return unseen(job, join, "whether this joins a fact to a dimension");
  if (unstated?.table) {
    const message = `It is not known whether "${unstated.name}" is a fact or a dimension table.`;
    return { ...notEvaluated(message, factFix(unstated.table, "role", '"dimension"')), at: join.at };
  }
  if (!fact || !dimension) return false;
  const ttls = [fact.name && `'${fact.name}' = '1d'`, dimension.name && `'${dimension.name}' = '0s'`].filter(Boolean);
  return {
    at: join.at,
    message: `The facts in ${sideName(job, fact)} and the dimension ${sideName(job, dimension)} share one state TTL. A long TTL fills the state with facts, and under a short one dimension rows expire and stop matching.`,
    fix: `Give each side its own TTL with a hint after SELECT, for instance /*+ STATE_TTL(${ttls.join(", ") || "'alias' = '1d'"}) */, where 0s is for ever.`,
  };
}

/** Keeps every fault, and only one of each "not evaluated" message. */
function placed(verdicts: readonly (Verdict | false)[]): Verdicts {
  const doubts = verdicts.filter((verdict) => verdict && verdict.level === "not-evaluated");
  return [verdicts.filter((verdict) => verdict && verdict.level === undefined), once(doubts)];
}

export const JOIN_RULES: readonly Rule[] = [
  {
    id: "sql/stream-join-count",
    level: "error",
    summary: "A query chains at most 3 stream joins, views included. Lookup and temporal joins do not count.",
    reason: "Each join keeps both of its inputs in state, so checkpoints and latency grow with every one.",
    fix: "Use lookup joins, merge the streams in Hudi by partial update, or split the job in two with a topic between.",
    job: streamJoinCount,
  },
  {
    id: "sql/nesting-depth",
    level: "error",
    summary:
      "Joins and subqueries nest at most 3 deep, the outer SELECT included. In a view or WITH clause only levels that join count, and a Top-N is one level.",
    reason: "Each level that joins multiplies the retractions of the one inside it.",
    fix: "Flatten the subqueries into one join, or write the inner part to a table.",
    job: nestingDepth,
  },
  {
    id: "sql/bounded-in-stream-join",
    level: "error",
    summary: "A bounded source is not in a stream join with an unbounded one.",
    reason:
      "The bounded side is read once. Its later changes are never seen, and the state TTL drops its rows for good.",
    fix: "Use a lookup join, or read that table as a stream.",
    job: (job) => placed(streamingSteps(job, "join").map(([join]) => boundedInJoin(job, join))),
  },
  {
    id: "sql/dimension-ttl",
    level: "warn",
    summary:
      "A stream join of a fact and a dimension table (the fact `role`) gives each its own state TTL, on Flink 1.20.",
    reason: "Under one TTL, either the facts fill the state, or dimension rows expire and stop matching.",
    fix: "Add a STATE_TTL hint after SELECT.",
    job: (job) =>
      flinkOf(job.versions).hasStateTtlHint && placed(regularJoins(job).map(([join]) => dimensionTtl(job, join))),
  },
  {
    id: "sql/filter-early",
    level: "warn",
    summary:
      "Rows are filtered before a join: not in an outer join's ON for the side that it keeps, after a temporal join, or on both sides after an inner join.",
    reason: "A filter that the planner cannot move ahead of a join leaves every row to be shuffled and kept in state.",
    fix: "Filter in a subquery or a view, and join that.",
    job: (job) => streamingSteps(job, "join").map(([join]) => lateFilters(job, join)),
  },
  {
    id: "sql/join-on-key",
    level: "warn",
    summary: "Two streams join on a unique key of at least one, and a table with updates declares its key.",
    reason: "Otherwise Flink keeps all rows with the same join value, and emits every pairing in no fixed order.",
    fix: "Declare the primary key and join on it, or deduplicate one side first.",
    job: (job) => placed(regularJoins(job).map(([join]) => joinOnKey(job, join))),
  },
  {
    id: "sql/select-whole-key",
    level: "warn",
    summary: "A query that joins streams selects every column of a composite key.",
    reason:
      "The planner drops the columns that are not selected. The join then has no unique key, and keeps rows by their whole content.",
    fix: "Select the key's other columns too.",
    job: droppedKeys,
  },
  {
    id: "sql/snowflake-join",
    level: "warn",
    summary: "No left join is keyed on a column from the right side of an earlier one.",
    reason:
      "When that column changes, the delete and the insert take different subtasks. A delete that arrives last removes the row.",
    fix: "Join the two right-hand tables in a view first.",
    job: (job) => regularJoins(job).map(([join]) => snowflake(join)),
  },
];
