/** What Flink's planner refuses of a pipeline's joins, aggregates, rankings and order. */
import type { FlinkRelease } from "../../../model/versions/capabilities";
import type { Query } from "../../../syntax/tree";
import { isAggregate, RANKS } from "../functions";
import type { AnalysedInsert, Refusal, Value } from "../results";
import { type Aggregation, type Joining, type Over, type Rows, type Step, type TopN, updatesOf } from "../rows";
import { hasOddSize, isPlainTime, lostTime, needsInserts, TIME_FIX } from "./time";

type Found = Refusal | false | undefined;

function inStream(at: number, message: string, fix: string): Refusal {
  return { at, mode: "streaming", message, fix };
}

/** These can only be scanned. */
const NO_LOOKUPS = /^(kafka|upsert-kafka|filesystem|datagen|[\w-]+-cdc)$/;

function versionedTable({ at, right, asOf }: Joining): Found {
  const { step, open, fields } = right.rows;
  const table = step.kind === "read" && !open ? step.read.table : undefined;
  if (!table) return false;
  const [name, key] = [`"${table.tableName}"`, table.primaryKey];
  if (asOf!.time === "processing") {
    const fix = "Join a table that can be looked up, such as JDBC's, or a versioned table by event time.";
    return (
      NO_LOOKUPS.test(table.options.connector ?? "") && {
        at,
        message: `${name} cannot be looked up, as a join by processing time needs.`,
        fix,
      }
    );
  }
  if (asOf!.time !== "event") return false;
  const time = fields.find(({ value }) => value.time === "event")?.value;
  if (key.length === 0 || !time) {
    const fix = "Give it both. To look its rows up instead, join AS OF a PROCTIME() column.";
    return inStream(at, `A join by event time needs a PRIMARY KEY and a WATERMARK on ${name}.`, fix);
  }
  if (time.type && asOf!.type && time.type.name !== asOf!.type.name) {
    const message = `The two event times of this join differ in type: ${asOf!.type.name} and ${time.type.name}.`;
    return inStream(at, message, "Declare both with one type.");
  }
  const isPlain = right.filters.length === 0 && right.joined.every(({ source }) => source);
  const missing = key.find((column) => !right.joined.some(({ source }) => source?.column === column));
  return (
    isPlain &&
    missing !== undefined &&
    inStream(
      at,
      `The condition does not equate "${missing}", which is in the key of ${name}.`,
      "Join on its whole key.",
    )
  );
}

function versionedJoin(step: Joining): Found {
  const { at, type, asOf, left, right, method, isTemplated } = step;
  if (type === "right" || type === "full") {
    return { at, message: `FOR SYSTEM_TIME AS OF takes no ${type.toUpperCase()} JOIN.`, fix: "Use JOIN or LEFT JOIN." };
  }
  if (isTemplated) return false;
  const isOfLeft = left.rows.open || left.rows.fields.some(({ value }) => value === asOf);
  if (isPlainTime(asOf!, left.rows) || (asOf!.time && !isOfLeft)) {
    return inStream(at, "FOR SYSTEM_TIME AS OF must name a time attribute of the join's left side.", TIME_FIX);
  }
  if (method === "lookup" && right.joined.length + right.filters.length === 0) {
    return {
      at,
      message: "A lookup needs a column of the table to equal something.",
      fix: "Add such a condition to ON.",
    };
  }
  return versionedTable(step);
}

function ofJoin(step: Joining): Found {
  const { at, method, left, right } = step;
  if (step.asOf) return versionedJoin(step);
  const updates = updatesOf(left.rows) || updatesOf(right.rows);
  return (method === "interval" || method === "window") && updates && needsInserts(at, `This ${method} join`);
}

function ofAggregate({ at, windowed, groups, input, calls }: Aggregation, flink: FlinkRelease): Found {
  const call = windowed && groups.find(({ window }) => window)?.windowCall;
  if (!call || !calls.every(isAggregate)) return false;
  if (hasOddSize(call)) {
    const message = `The size of ${call.name} is no multiple of its ${call.name === "HOP" ? "slide" : "step"}, which an aggregate needs.`;
    return inStream(call.start, message, "Change one of the two intervals. The shorter one comes first.");
  }
  return (
    !flink.aggregatesUpdatesInWindows && updatesOf(input) && needsInserts(at, "In this release, a window aggregate")
  );
}

function ofTopN({ at, ranking, deduplicates, input }: TopN, flink: FlinkRelease): Found {
  const { name } = ranking.call;
  if (name !== "ROW_NUMBER") return inStream(at, `A stream has no Top-N by ${name}.`, "Use ROW_NUMBER.");
  if (!updatesOf(input)) return false;
  if (ranking.windowed) return needsInserts(at, "A window's Top-N");
  return (
    ranking.windowed === false &&
    deduplicates &&
    !flink.deduplicatesUpdates && {
      ...needsInserts(at, "In this release, a deduplication by a time attribute"),
      fix: "Order by a plain column, such as a CAST of the time, which makes it a Top-1.",
    }
  );
}

function differ(a: readonly Value[], b: readonly Value[]): boolean {
  const areColumns = [...a, ...b].every(({ source }) => source);
  return areColumns && (a.some((value) => !b.includes(value)) || b.some((value) => !a.includes(value)));
}

function overFault({ at, call, input, order, bounds }: Over, flink: FlinkRelease): Found {
  const what = `In a stream, ${call.name}() OVER`;
  const orTopN = RANKS.has(call.name) ? " For a Top-N, bound the rank in an outer query: WHERE rn <= 10." : "";
  if (call.name === "LEAD") return inStream(at, `${what} cannot see later rows.`, "Use LAG, or MATCH_RECOGNIZE.");
  if (bounds.some(({ side }) => side === "FOLLOWING")) {
    return inStream(at, `${what} cannot see FOLLOWING rows.`, "End the frame at CURRENT ROW.");
  }
  const [first] = order;
  const isTime = first?.value.time !== undefined;
  const takesAny = flink.ordersOverByAnyColumn && !isTime && bounds[0]?.distance === undefined;
  if (order.length !== 1 || first!.descending || (!takesAny && lostTime(first!.value, input))) {
    return inStream(at, `${what} must be ordered by one time attribute, ascending.`, TIME_FIX + orTopN);
  }
  return (isTime || !flink.ordersOverByAnyColumn) && updatesOf(input) && needsInserts(at, `${call.name}() OVER`);
}

/** @param result The pipeline's. A rank that gets there with no filter on it is no Top-N. */
function ofOver(step: Over, flink: FlinkRelease, result: Rows): Found {
  const { at, call, input, partition, order } = step;
  const isUnbounded = result.rankings.some((each) => each.call === call && !each.isTested);
  if ((RANKS.has(call.name) && !isUnbounded) || order.some(({ value }) => value.opaque)) return false;
  const fault = overFault(step, flink);
  if (fault) return { ...fault, node: call };
  const before = input.step;
  return (
    before.kind === "over" &&
    ![call, before.call].some(({ name }) => RANKS.has(name)) &&
    differ(partition, before.partition) && {
      ...inStream(
        at,
        "In a stream, all OVER aggregates of one SELECT must share a window.",
        "Compute this one in an outer query.",
      ),
      node: call,
      otherNode: before.call,
    }
  );
}

export function refusalOfStep(step: Step, flink: FlinkRelease, result: Rows): Found {
  if (step.kind === "join") return ofJoin(step);
  if (step.kind === "aggregate") return ofAggregate(step, flink);
  if (step.kind === "top-n") return ofTopN(step, flink);
  return step.kind === "over" && ofOver(step, flink, result);
}

/** The planner drops an inner query's order, and keeps the statement's. */
export function refusalOfOrder(query: Query, rows: Rows): Found {
  if (query.kind === "with") return refusalOfOrder(query.body, rows);
  const [item] = query.orderBy;
  if (!item || query.limit || rows.sortedBy?.item !== item) return false;
  return (
    (item.descending || isPlainTime(rows.sortedBy.value, rows)) &&
    inStream(
      item.start,
      "A stream can be sorted only by a time attribute, ascending.",
      "Remove ORDER BY, or add a LIMIT.",
    )
  );
}

/** A row has one event time. A column that must be cast on the way makes plain times of them all. */
export function refusalOfTimes({ columns = [], target }: AnalysedInsert, steps: readonly Step[]): Found {
  const times = columns.filter(({ value }) => value.time === "event" && value.source);
  if (times.length < 2 || columns.length !== target.table?.columns.length) return false;
  const keepsTimes = (step: Step): boolean =>
    step.kind === "join" ? step.method === "interval" : ["read", "select", "view"].includes(step.kind);
  const fits = columns.every(({ value: { type, source } }, at) => {
    const column = target.table!.columns[at]!;
    const wanted = column.kind === "physical" && column.type.nullable && source ? column.type : undefined;
    return type && wanted?.name === type.name && String(wanted.parameters) === String(type.parameters);
  });
  return (
    fits &&
    steps.every(keepsTimes) &&
    inStream(
      times[1]!.at,
      `The query gives two event times, "${times[0]!.name}" and "${times[1]!.name}", and a sink takes one.`,
      "CAST all but one to their own type.",
    )
  );
}
