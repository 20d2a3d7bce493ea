type Amount<Unit extends string> = `${number} ${Unit}` | `${number}${Unit}`;

const MILLISECONDS = {
  ms: 1,
  milli: 1,
  millis: 1,
  millisecond: 1,
  milliseconds: 1,
  s: 1000,
  sec: 1000,
  secs: 1000,
  second: 1000,
  seconds: 1000,
  m: 60_000,
  min: 60_000,
  minute: 60_000,
  minutes: 60_000,
  h: 3_600_000,
  hour: 3_600_000,
  hours: 3_600_000,
  d: 86_400_000,
  day: 86_400_000,
  days: 86_400_000,
} as const;

type Prefix = "K" | "M" | "G" | "T";
type SizeUnit = "B" | `${Prefix}${"" | "B" | "i" | "iB"}`;

/** A length of time with its unit, such as `"60 s"`, `"30min"` or `"24 h"`. */
export type Duration = Amount<keyof typeof MILLISECONDS>;

/** A size with its unit, such as `"4 GiB"`, `"4Gi"` or `"4096m"`. As in Flink, every unit is a power of 1024. */
export type Size = Amount<SizeUnit | Lowercase<SizeUnit> | "bytes">;

export const SECOND = MILLISECONDS.s;
export const MINUTE = MILLISECONDS.min;
export const HOUR = MILLISECONDS.h;
export const DAY = MILLISECONDS.d;
export const MIB = 2 ** 20;
export const GIB = 2 ** 30;

const DURATION_UNITS = new Map<string, number>(Object.entries(MILLISECONDS));

export const DURATION_HELP = 'a duration with a unit (ms, s, min, h or d), such as "60 s"';
export const SIZE_HELP = 'a size with a unit (KiB, MiB, GiB or TiB), such as "4 GiB"';

/** Reads Flink's spellings and Kubernetes' compound ones (`1h30m`); undefined for anything else. */
export function toMillis(text: string): number | undefined {
  const part = /\s*(\d+(?:\.\d+)?)\s*([a-z]+)\s*/iy;
  let total = 0;
  do {
    const match = part.exec(text);
    const unit = DURATION_UNITS.get(match?.[2]?.toLowerCase() ?? "");
    if (!match || unit === undefined) return undefined;
    total += Number(match[1]) * unit;
  } while (part.lastIndex < text.length);
  return safeInteger(total);
}

/** Reads Flink's spellings and Kubernetes' (`4Gi`); undefined for anything else. */
export function toBytes(text: string): number | undefined {
  const match = /^(\d+(?:\.\d+)?)\s*(?:b|bytes|([kmgt])(?:i?b?|[iae]bibytes))$/i.exec(text.trim());
  if (!match) return undefined;
  const power = match[2] ? "kmgt".indexOf(match[2].toLowerCase()) + 1 : 0;
  return safeInteger(Number(match[1]) * 1024 ** power);
}

function safeInteger(value: number): number | undefined {
  const rounded = Math.round(value);
  return Number.isSafeInteger(rounded) ? rounded : undefined;
}

/** The largest unit that gives a whole number, which is all that Flink reads. */
export function formatDuration(millis: number): Duration {
  const unit = (["h", "min", "s"] as const).find((name) => millis > 0 && millis % MILLISECONDS[name] === 0) ?? "ms";
  return `${millis / MILLISECONDS[unit]} ${unit}`;
}

/** For messages: in days, from two up, where that is a whole number. */
export function formatPeriod(millis: number): Duration {
  return millis > DAY && millis % DAY === 0 ? `${millis / DAY} d` : formatDuration(millis);
}

/** For messages: rounded to whole MiB from 1 MiB up. */
export function formatSize(bytes: number): string {
  if (Math.abs(bytes) < MIB) return `${bytes} B`;
  return bytes % GIB === 0 ? `${bytes / GIB} GiB` : `${Math.round(bytes / MIB)} MiB`;
}

/** Checks a string from configuration and gives it the type that duration arguments take. */
export function parseDuration(text: string): Duration {
  const millis = toMillis(String(text));
  if (millis === undefined) throw new RangeError(`${JSON.stringify(text)} is not ${DURATION_HELP}.`);
  return formatDuration(millis);
}

/** Checks a string from configuration and gives it the type that size arguments take. */
export function parseSize(text: string): Size {
  const bytes = toBytes(String(text));
  if (bytes === undefined) throw new RangeError(`${JSON.stringify(text)} is not ${SIZE_HELP}.`);
  if (bytes > 0 && bytes % GIB === 0) return `${bytes / GIB} GiB`;
  return bytes > 0 && bytes % MIB === 0 ? `${bytes / MIB} MiB` : `${bytes} B`;
}
