import { DAY, MINUTE } from "../options/units";

/** What a CronJob's schedule amounts to, in its own time zone's wall-clock time. */
export type Schedule = { readonly longestGap: number; readonly fault?: undefined } | { readonly fault: string };

const MACROS = new Map([
  ["@yearly", "0 0 1 1 *"],
  ["@annually", "0 0 1 1 *"],
  ["@monthly", "0 0 1 * *"],
  ["@weekly", "0 0 * * 0"],
  ["@daily", "0 0 * * *"],
  ["@midnight", "0 0 * * *"],
  ["@hourly", "0 * * * *"],
]);

const FIELDS = [
  { name: "minute", min: 0, max: 59, names: [] },
  { name: "hour", min: 0, max: 23, names: [] },
  { name: "day of the month", min: 1, max: 31, names: [] },
  { name: "month", min: 1, max: 12, names: "jan feb mar apr may jun jul aug sep oct nov dec".split(" ") },
  { name: "day of the week", min: 0, max: 6, names: "sun mon tue wed thu fri sat".split(" ") },
];

interface Values {
  readonly set: ReadonlySet<number>;
  /** Written as `*` or `?`, which decides how the two day fields combine. */
  readonly any: boolean;
}

class CronError extends Error {}

/**
 * Reads the grammar that Kubernetes accepts. The cron libraries on npm all take more than it does (seconds, `L`, `#`,
 * 7 for Sunday), and would pass schedules that the API server refuses.
 */
export function readSchedule(text: string): Schedule {
  try {
    return { longestGap: text.startsWith("@every ") ? every(text.slice(7)) : longestGap(MACROS.get(text) ?? text) };
  } catch (error) {
    if (error instanceof CronError) return { fault: error.message };
    throw error;
  }
}

function every(text: string): number {
  if (!/^(\d+(\.\d+)?(h|m|s))+$/.test(text)) throw new CronError("@every takes a duration such as 90m or 1h30m");
  const seconds = { h: 3600, m: 60, s: 1 };
  let total = 0;
  for (const [, amount, unit] of text.matchAll(/([\d.]+)([hms])/g)) total += Number(amount) * seconds[unit as "h"];
  return Math.max(1, Math.floor(total)) * 1000;
}

function longestGap(text: string): number {
  if (text.includes("TZ")) throw new CronError("a time zone belongs in timeZone, not in the schedule");
  const parts = text.trim().split(/\s+/);
  if (parts.length !== FIELDS.length) {
    throw new CronError(`it needs five fields (minute, hour, day, month, weekday), and has ${parts.length}`);
  }
  const [minutes, hours, ...dayFields] = FIELDS.map((field, index) => readField(parts[index]!, field));
  const times = [...hours!.set].flatMap((hour) => [...minutes!.set].map((minute) => (hour * 60 + minute) * MINUTE));
  times.sort((a, b) => a - b);
  const overnight = longestDayGap(dayFields as [Values, Values, Values]) * DAY - times.at(-1)! + times[0]!;
  return Math.max(overnight, ...times.slice(1).map((time, index) => time - times[index]!));
}

function longestDayGap([days, months, weekdays]: readonly [Values, Values, Values]): number {
  if (days.any && months.any && weekdays.any) return 1;
  let [previous, longest] = [NaN, 0];
  // Dates and weekdays repeat every 28 years.
  for (let day = Date.UTC(2001, 0, 1) / DAY; day < Date.UTC(2034, 0, 1) / DAY; day++) {
    const date = new Date(day * DAY);
    const [byDate, byWeekday] = [days.set.has(date.getUTCDate()), weekdays.set.has(date.getUTCDay())];
    const fires = days.any || weekdays.any ? byDate && byWeekday : byDate || byWeekday;
    if (!fires || !months.set.has(date.getUTCMonth() + 1)) continue;
    [previous, longest] = [day, Math.max(longest, day - previous || 0)];
  }
  if (longest === 0) throw new CronError("no date matches it, so it never fires");
  return longest;
}

function readField(text: string, field: (typeof FIELDS)[number]): Values {
  const value = (word: string): number => {
    const named = field.names.indexOf(word.toLowerCase());
    const number = named >= 0 ? named + field.min : /^\d+$/.test(word) ? Number(word) : NaN;
    if (number >= field.min && number <= field.max) return number;
    throw new CronError(`the ${field.name} is ${field.min} to ${field.max}, not "${word}"`);
  };
  const set = new Set<number>();
  let any = false;
  for (const item of text.split(",")) {
    const match = /^(?:([*?])|(\w+)(?:-(\w+))?)(?:\/(\d+))?$/.exec(item);
    if (!match) throw new CronError(`"${item}" is not a value, a range or a step`);
    const [, star, first, last, step] = match;
    const from = star ? field.min : value(first!);
    const to = last ? value(last) : star || step ? field.max : from;
    const stride = Number(step ?? 1);
    if (from > to) throw new CronError(`the range "${item}" runs backwards`);
    if (stride === 0) throw new CronError(`"${item}" has a step of zero`);
    for (let number = from; number <= to; number += stride) set.add(number);
    any ||= star !== undefined && stride === 1;
  }
  return { set, any };
}

/** The three-letter names that the IANA database has. JavaScript knows more, such as PST, which Kubernetes refuses. */
const SHORT_ZONES = new Set("UTC UCT GMT EST MST HST CET EET MET WET PRC ROC ROK".split(" "));

export function isTimeZone(name: string): boolean {
  if (/^[a-z]{3}$/i.test(name)) return SHORT_ZONES.has(name);
  if (!/^[A-Z][\w+-]*(\/[A-Z][\w+-]*)*$/.test(name) || name.startsWith("SystemV")) return false;
  try {
    const canonical = new Intl.DateTimeFormat("en", { timeZone: name }).resolvedOptions().timeZone;
    // JavaScript ignores letter case, and Kubernetes does not.
    return canonical === name || canonical.toLowerCase() !== name.toLowerCase();
  } catch {
    return false;
  }
}
