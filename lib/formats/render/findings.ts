/** A render's findings.json. */
import type { Waiver } from "../../model/arguments/waiver";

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

export type WaivedFinding = Finding & Pick<Waiver, "reason" | "expires">;

export interface Outcome {
  readonly findings: readonly Finding[];
  readonly waived: readonly WaivedFinding[];
}
