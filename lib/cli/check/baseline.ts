/** `check --baseline`: passes the findings that a file lists. */
import { existsSync, writeFileSync } from "node:fs";
import { dirname, relative, resolve, sep } from "node:path";
import { baselineSchema, type Entry } from "../../formats/baseline";
import type { Finding } from "../../rules/engine/finding";
import { CommandError } from "../exit";
import { readText } from "../read-text";
import type { Report } from "./formats";

export interface BaselineOptions {
  readonly baseline?: string;
  readonly updateBaseline: boolean;
}

function readEntries(path: string): Entry[] {
  const text = readText(path);
  try {
    return baselineSchema.parse(JSON.parse(text)).findings;
  } catch {
    throw new CommandError(
      `${path} is not a baseline that this release can read. Resolve any merge conflict in it, or delete it and run with --update-baseline.`,
    );
  }
}

function identityOf({ file, rule, subject, at }: Entry): string {
  return JSON.stringify([file, rule, subject, at]);
}

/** Entries of one identity become one. */
function summed(entries: readonly Entry[]): Map<string, Entry> {
  const sums = new Map<string, Entry>();
  for (const entry of entries) {
    sums.set(identityOf(entry), { ...entry, count: entry.count + (sums.get(identityOf(entry))?.count ?? 0) });
  }
  return sums;
}

function write(path: string, entries: readonly Entry[]): void {
  const lines = [...summed(entries)]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([, entry]) => `\n    ${JSON.stringify(entry)}`);
  try {
    writeFileSync(path, `{\n  "version": 1,\n  "findings": [${lines.join(",")}\n  ]\n}\n`);
  } catch (error) {
    throw new CommandError(
      `Cannot write ${path} (${(error as NodeJS.ErrnoException).code}). Name a file in a folder that you can write.`,
    );
  }
}

/** @param texts Each script that was judged, by its path, with its credentials masked in what is taken from it. */
export function againstBaseline(
  report: Report,
  texts: ReadonlyMap<string, string>,
  redact: (text: string) => string,
  { baseline: path, updateBaseline }: BaselineOptions & { readonly baseline: string },
): Report {
  if (!updateBaseline && !existsSync(path))
    throw new CommandError(`There is no ${path}. Make it with --update-baseline.`);
  const nameOf = (file: string): string => relative(dirname(path), file).replaceAll(sep, "/");
  const lines = new Map([...texts].map(([file, text]) => [file, text.split(/\r\n?|\n/)]));
  const entryOf = ({ file = "", rule, subject, line = 1, column = 1 }: Finding): Entry => {
    const rest = redact(lines.get(file)![line - 1]?.slice(column - 1) ?? "");
    // Of a SET the key counts, and a string counts only as an option's key.
    const word = /^(?:SET\s+'?([\w.-]+)|'([\w.-]+)'\s*=|`?([\p{L}\p{N}_]+))/iu.exec(rest)?.slice(1).find(Boolean) ?? "";
    return {
      file: nameOf(file),
      rule,
      subject: subject.startsWith("script ") ? "script" : subject,
      at: word.toLowerCase(),
      count: 1,
    };
  };
  // An expired waiver has been put off for long enough.
  const isListable = ({ level, file = "", waiverExpired, rule }: Finding): boolean =>
    level !== "not-evaluated" && texts.has(file) && !waiverExpired && !rule.startsWith("waiver/");

  const judged = new Set([...texts.keys()].map(nameOf));
  const isJudged = ({ file }: Entry): boolean => judged.has(file) || !existsSync(resolve(dirname(path), file));
  let entries = existsSync(path) ? readEntries(path) : [];
  if (updateBaseline) {
    if (report.unreadable.length > 0) return report;
    entries = [...entries.filter((each) => !isJudged(each)), ...report.findings.filter(isListable).map(entryOf)];
    write(path, entries);
  }

  const left = summed(entries);
  const baselined = new Set(
    report.findings.filter(isListable).filter((finding) => {
      const entry = left.get(identityOf(entryOf(finding)));
      return entry !== undefined && entry.count > 0 && entry.count-- > 0;
    }),
  );
  const fixed = [...left.values()].filter((entry) => entry.count > 0 && isJudged(entry));
  return {
    ...report,
    findings: report.findings.filter((each) => !baselined.has(each)),
    baselined: [...baselined],
    fixed,
  };
}
