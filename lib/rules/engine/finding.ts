/**
 * `locked` loses data or cannot run, and has no waiver. `error` blocks unless it is waived. `warn` is logged.
 * `not-evaluated` lacks a fact, and never blocks.
 */
export type Level = "locked" | "error" | "warn" | "not-evaluated";

/** What one rule says of one component. */
export interface Finding {
  /** The rule's id, as written in a waiver. */
  readonly rule: string;
  readonly level: Level;
  /** The component's class and name. */
  readonly subject: string;
  /** The values that were seen, and what goes wrong in production. */
  readonly message: string;
  /** The argument to change. */
  readonly fix: string;
  /** Where the cause is, when that is in a file. Lines and columns count from 1. */
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  /** The day on which its waiver ended, if it stands for that reason alone. */
  readonly waiverExpired?: string;
}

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
  return rules.size > 0 ? `Not evaluated, for lack of a fact: ${[...rules].sort().join(", ")}.` : undefined;
}
