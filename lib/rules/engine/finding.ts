import type { Finding, Level } from "../../formats/render/findings";

export type { Finding, Level };

export function blocks(finding: Finding): boolean {
  return finding.level === "locked" || finding.level === "error";
}

/** A job whose SQL is a string in the program has lines, but no file. */
function formatPlace({ file, line, column }: Finding): string {
  if (file !== undefined) return ` at ${[file, line, column].filter((part) => part !== undefined).join(":")}`;
  return line === undefined ? "" : ` at line ${line}, column ${column ?? 1} of its SQL`;
}

export function formatFinding(finding: Finding): string {
  const { rule, level, subject, message, fix } = finding;
  return `${rule} (${level}) on ${subject}${formatPlace(finding)}: ${message}\n  Fix: ${fix}`;
}

/** One line for all the rules that lacked a fact. */
export function summarizeNotEvaluated(findings: readonly Finding[]): string | undefined {
  const rules = new Set(findings.filter(({ level }) => level === "not-evaluated").map(({ rule }) => rule));
  return rules.size > 0 ? `Not evaluated, for lack of information: ${[...rules].sort().join(", ")}.` : undefined;
}
