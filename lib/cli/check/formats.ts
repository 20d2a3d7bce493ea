import { isAbsolute, relative, sep } from "node:path";
import { blocks, type Finding } from "../../rules/engine/finding";
import type { Entry } from "../../formats/baseline";
import { foldRepeats, othersLines } from "../../rules/engine/repeats";
import { PLANNER_RULE } from "../../rules/flink/planner";
import { NOT_ANALYSED } from "../../rules/sql/not-analysed";
import type { Outcome } from "../../rules/waiver/waivers";
import type { Unreadable } from "./files";

export interface Report extends Outcome {
  /** How many were judged. */
  readonly files: number;
  readonly projects: number;
  readonly unreadable: readonly Unreadable[];
  /** With a baseline: the findings that it passed, and its entries that no finding matches any more. */
  readonly baselined?: readonly Finding[];
  readonly fixed?: readonly Entry[];
}

export type Place = Pick<Finding, "file" | "line" | "column">;

/** Escapes control characters. A name with a line break or an escape sequence could pass for the command's own output. */
function oneLine(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, "0")}`);
}

function placeText({ file, line, column }: Place): string {
  return [file, line, column].filter((part) => part !== undefined).join(":");
}

export function unreadableLine(problem: Unreadable): string {
  return oneLine(`error: ${placeText(problem)}: ${problem.message}`);
}

/** Whether a finding gets a line of its own. A rule that lacked a fact does not; a statement that could not be judged does. */
export function isShown({ rule, level }: Finding): boolean {
  return level !== "not-evaluated" || rule === NOT_ANALYSED || rule === PLANNER_RULE.id;
}

function summaryLines({ files, projects, findings, waived, unreadable, baselined, fixed = [] }: Report): string[] {
  const lacking = [...new Set(findings.filter((finding) => !isShown(finding)).map(({ rule }) => rule))].sort();
  const counts = {
    blocking: findings.filter(blocks).length,
    warnings: findings.filter(({ level }) => level === "warn").length,
    waived: waived.length,
    "in the baseline": baselined?.length,
    "not analysed": findings.filter(({ rule }) => rule === NOT_ANALYSED).length || undefined,
    unreadable: new Set(unreadable.map(({ file }) => file)).size || undefined,
  };
  const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;
  const checked = [
    ...(files > 0 || projects === 0 ? [counted(files, "file")] : []),
    ...(projects > 0 ? [counted(projects, "project")] : []),
  ];
  const stated = Object.entries(counts).flatMap(([name, count]) => (count === undefined ? [] : `${name}: ${count}`));
  return [
    ...fixed.map(
      ({ file, rule, subject, at, count }) =>
        `Fixed: ${rule} on ${subject} in ${file}, at ${at}${count > 1 ? ` (${count} times)` : ""}.`,
    ),
    ...(fixed.length > 0 ? ["Run with --update-baseline, so that the baseline no longer passes what is fixed."] : []),
    ...(lacking.length > 0 ? [`Not evaluated (--format json says what each lacks): ${lacking.join(", ")}.`] : []),
    `Checked ${checked.join(" and ")} (${stated.join(", ")}).`,
  ];
}

function heading(finding: Finding, level: string): string {
  const { file, line, column, rule, subject } = finding;
  if (file !== undefined) return `${placeText(finding)}: ${rule} (${level}) on ${subject}`;
  return `${rule} (${level}) on ${subject}${line === undefined ? "" : ` at line ${line}, column ${column} of its SQL`}`;
}

function waivedLines({ waived }: Report): string[] {
  return waived.map(
    (each) => `${heading(each, each.expires ? `waived until ${each.expires}` : "waived")}: ${each.reason}`,
  );
}

export function asText(report: Report): string {
  const findings = foldRepeats(report.findings.filter(isShown)).flatMap((each) => {
    const { first } = each;
    return [`${heading(first, first.level)}: ${first.message}`, `  Fix: ${first.fix}`, ...othersLines(each)];
  });
  return [...findings, ...waivedLines(report), ...summaryLines(report)].map(oneLine).join("\n");
}

export function asJson({ findings, waived, unreadable, baselined, fixed }: Report): string {
  return JSON.stringify({ findings, waived, unreadable, baselined, fixed }, undefined, 2);
}

/** From the working folder where the file is inside it, and with forward slashes, as code hosts want it. */
export function repositoryPath(file: string): string {
  const inside = relative(".", file);
  return (inside.split(sep)[0] === ".." || isAbsolute(inside) ? file : inside || ".").replaceAll(sep, "/");
}

function annotation(kind: string, { file, line, column }: Place, title: string, message: string): string {
  const escaped = (text: string, special: RegExp): string => text.replace(special, encodeURIComponent);
  const properties = Object.entries({ ...(file && { file: repositoryPath(file), line, col: column }), title }).flatMap(
    ([name, value]) => (value === undefined ? [] : `${name}=${escaped(String(value), /[%\r\n:,]/g)}`),
  );
  return `::${kind} ${properties.join(",")}::${escaped(message, /[%\r\n]/g)}`;
}

export function asGithub(report: Report): string {
  const kindOf = (finding: Finding): string =>
    blocks(finding) ? "error" : finding.level === "warn" ? "warning" : "notice";
  return [
    ...report.unreadable.map((problem) => annotation("error", problem, "Cannot be read", problem.message)),
    ...report.findings
      .filter(isShown)
      .map((each) => annotation(kindOf(each), each, each.rule, `${each.subject}: ${each.message}\nFix: ${each.fix}`)),
    ...report.waived.map((each) => annotation("notice", each, `${each.rule} (waived)`, each.reason)),
    ...summaryLines(report).map(oneLine),
  ].join("\n");
}
