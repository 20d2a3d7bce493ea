import type { Finding } from "../../rules/engine/finding";
import type { Outcome } from "../../rules/waiver/waivers";
import { refuses } from "./guards";
import { type ItemDiff, type Verdict, worst } from "./report";
import type { Render, Snapshot } from "./snapshot";
import type { Same } from "./values";

/** What the verdicts on jobs and on tables both start from. */
export interface Comparison {
  readonly before: Snapshot;
  readonly after: Render;
  readonly same: Same;
  /** What the change rules found. */
  readonly guarded: Outcome;
  /** The findings of the change rules and of the render. */
  readonly findings: readonly Finding[];
  /**
   * Whether one render lacked an input that the other had. The program got `undefined`, so any difference may be due to
   * that.
   */
  readonly lacksInputs: boolean;
}

export interface Pair<Before, After> {
  readonly before?: Before;
  readonly after?: After;
}

/**
 * Pairs each item with its earlier version, trying the tests in order. Items with no partner are added or removed ones.
 */
export function pairUp<Before, After>(
  befores: readonly Before[],
  afters: readonly After[],
  tests: readonly ((before: Before, after: After) => boolean)[],
): Pair<Before, After>[] {
  const free = new Set(befores);
  const partners = new Map<After, Before>();
  for (const test of tests) {
    for (const after of afters.filter((each) => !partners.has(each))) {
      const before = [...free].find((each) => test(each, after));
      if (before === undefined) continue;
      partners.set(after, before);
      free.delete(before);
    }
  }
  return [
    ...afters.map((after) => ({ before: partners.get(after), after })),
    ...[...free].map((before) => ({ before })),
  ];
}

/** A verdict with its reason, or a falsy value where that reason does not apply. */
export type Ground = readonly [Verdict, string] | false | undefined;

export const NEWER_RELEASE = [
  "could-not-compare",
  "A newer pulumi-flink-hudi deployed it. Upgrade the package.",
] as const;

export const LACKS_INPUTS = [
  "could-not-compare",
  "It differs, and a render lacked inputs that may be the cause. Give them with --inputs.",
] as const;

export const UNKNOWN_PATH = [
  "could-not-compare",
  "A path is given in another way, and its value is not known. Give the render that value, or see pulumi preview.",
] as const;

export function rulesRefusing({ findings }: Comparison, subjects: readonly string[]): string[] {
  return [...new Set(findings.filter((it) => subjects.includes(it.subject) && refuses(it)).map(({ rule }) => rule))];
}

export function waivedChanges({ guarded }: Comparison, subject: string): Ground[] {
  const waived = guarded.waived.filter((finding) => finding.subject === subject && finding.level === "error");
  return waived.map(({ rule, message }) => {
    // That rule's risk is stated by another ground already.
    const risk = rule === "change/state-compatibility" ? "" : ` ${message}`;
    return ["state-at-risk", `A waiver lets ${rule} through.${risk}`];
  });
}

/** The worst verdict, with the grounds for that one. A refusal's grounds are its findings. */
export function decide(
  refusedBy: readonly string[],
  grounds: readonly Ground[],
): Pick<ItemDiff, "verdict" | "reasons" | "refusedBy"> {
  const held = grounds.filter((ground) => ground !== false && ground !== undefined);
  const verdict = refusedBy.length > 0 ? "refused" : worst(held.map(([each]) => each));
  return { verdict, reasons: [...new Set(held.filter(([each]) => each === verdict).map(([, why]) => why))], refusedBy };
}
