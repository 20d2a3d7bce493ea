/** What Flink refuses of windows and patterns, which go by a time attribute. */
import { flinkOf } from "../../../model/versions/releases";
import { DAY, HOUR, MINUTE, SECOND } from "../../../model/options/units";
import { isTimestamp } from "../../../syntax/data-type";
import type { Call, Expression, MatchRecognize, Select } from "../../../syntax/tree";
import type { Context } from "../context";
import { WINDOWS } from "../functions";
import { lineageOf } from "../lineage";
import type { Refusal, Value } from "../results";
import { type Rows, updatesOf } from "../rows";
import { callsIn } from "./grouping";

export const TIME_FIX =
  "Use a column that has a WATERMARK or is AS PROCTIME(), unchanged and before any regular join. After a window, that is window_time.";

export function needsInserts(at: number, what: string): Refusal {
  return {
    at,
    mode: "streaming",
    message: `${what} takes only inserts, and its input has updates or deletes.`,
    fix: "Read a topic that only appends, or do this before the step that updates its rows.",
  };
}

/** Whether it is surely no time attribute, whatever came before. Flink may simplify some expressions to their column. */
export function isPlainTime(value: Value, { open }: Rows): boolean {
  if (open || value.time) return false;
  const { expression } = value;
  const computes =
    expression?.kind === "arithmetic" ||
    expression?.kind === "cast" ||
    (expression?.kind === "call" && /^(FLOOR|CEIL|MAX|MIN)$/.test(expression.name));
  const lineage = lineageOf([value]);
  return !lineage.some(({ opaque }) => opaque) && (computes || !!value.window || !lineage.some(({ time }) => time));
}

/** The same, or one that a regular join or an aggregate has made a plain time. */
export function lostTime(value: Value, input: Rows): boolean {
  return isPlainTime(value, input) || (value.time === "event" && input.lostTimes === true);
}

const UNITS: Readonly<Record<string, number>> = { SECOND, MINUTE, HOUR, DAY };

function millisOf(interval: Expression | undefined): number {
  return interval?.kind === "interval" && !interval.toUnit
    ? Number(interval.value) * (UNITS[interval.unit] ?? NaN)
    : NaN;
}

/** Whether a window function's size is known to be no multiple of its slide or its step. */
export function hasOddSize({ name, args }: Call): boolean {
  return (name === "HOP" || name === "CUMULATE") && millisOf(args[3]) % millisOf(args[2]) > 0;
}

function checkWindow(context: Context, call: Call, time: Value | undefined, isPlain: boolean): void {
  const { name, start: at } = call;
  if (time?.type && !isTimestamp(time.type)) {
    const fix =
      "Compute a TIMESTAMP column from it in the table, such as with TO_TIMESTAMP_LTZ, and give that a WATERMARK.";
    return context.refuse({ at, message: `${name} needs a timestamp, and this column is a ${time.type.name}.`, fix });
  }
  if (isPlain) {
    const message = `In a stream, ${name} needs a time attribute, and this column is none.`;
    context.refusePlan({ at, mode: "streaming", message, fix: TIME_FIX });
  }
  if (call.args.some((arg) => arg.kind === "interval" && /^(MONTH|QUARTER|YEAR)$/.test(arg.unit))) {
    const message = `${name} takes no interval of months or years.`;
    context.refusePlan({ at, message, fix: "Use days, or GROUP BY the month as a value." });
  }
}

/** @param time The column of its `DESCRIPTOR`. */
export function checkWindowFunction(context: Context, call: Call, input: Rows, time: Value | undefined): void {
  const { name, args, start: at } = call;
  const { versions } = context.job;
  if (name === "SESSION" && !flinkOf(versions).hasSessionWindowFunction) {
    const message = `Flink ${versions.flink} has no SESSION table function.`;
    return context.refuse({ at, message, fix: "Write GROUP BY SESSION(time, gap)." });
  }
  const intervals = name === "HOP" || name === "CUMULATE" ? 2 : 1;
  if (args.length < 2 + intervals && !args.some(({ kind }) => kind === "placeholder")) {
    const message = `${name} takes a table, a DESCRIPTOR and ${intervals === 1 ? "an interval" : "two intervals"}.`;
    return context.refuse({ at, message, fix: "Add what is missing." });
  }
  checkWindow(context, call, time, time !== undefined && lostTime(time, input));
}

/** The older form: `GROUP BY TUMBLE(time, size)`, with `TUMBLE_START` and its like in the select list. */
export function checkGroupWindows(
  context: Context,
  select: Select,
  input: Rows,
  valueOf: (part: Expression) => Value,
): void {
  const isOwn = ({ name, qualifier }: Call): boolean => qualifier.length === 0 && !context.mayRedefine(name);
  const windows = (select.groupBy ?? []).filter((each): each is Call => each.kind === "call" && WINDOWS.has(each.name));
  for (const call of windows.filter(isOwn)) {
    const time = call.args[0] && valueOf(call.args[0]);
    checkWindow(context, call, time, time !== undefined && isPlainTime(time, input));
  }
  if (select.groupBy?.some(({ kind }) => kind === "placeholder")) return;
  const differ = (a: Call, b: Call): boolean =>
    a.args.some((arg, at) => Math.abs(millisOf(arg) - millisOf(b.args[at])) > 0);
  for (const call of select.items.flatMap(callsIn)) {
    const name = /^(TUMBLE|HOP|SESSION)_(START|END|ROWTIME|PROCTIME)$/.exec(call.name)?.[1];
    if (!name || !isOwn(call) || windows.some((each) => each.name === name && !differ(each, call))) continue;
    const message = `${call.name} has no ${name} with the same arguments in GROUP BY.`;
    context.refusePlan({ at: call.start, node: call, message, fix: "Give both the same time column and intervals." });
  }
}

/** @param time What it is ordered by first. */
export function checkPattern(context: Context, match: MatchRecognize, input: Rows, time: Value | undefined): void {
  const { start: at, orderBy, allRows } = match;
  const refuse = (message: string, fix: string): void => context.refusePlan({ at, mode: "streaming", message, fix });
  if (allRows) refuse("Flink has no ALL ROWS PER MATCH.", "Use ONE ROW PER MATCH.");
  if (!time || orderBy[0]!.descending || isPlainTime(time, input)) {
    refuse("MATCH_RECOGNIZE must be ordered first by a time attribute, ascending.", TIME_FIX);
  }
  if (updatesOf(input)) context.refusePlan(needsInserts(at, "MATCH_RECOGNIZE"));
}
