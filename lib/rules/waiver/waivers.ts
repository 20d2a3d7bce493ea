import { type Declared, subjectOf } from "../../model/arguments/declared";
import { policyOf, type Strictness } from "../../model/platform/policy";
import { didYouMean } from "../../util/suggest";
import type { Waiver } from "../../model/arguments/waiver";
import type { Judgement } from "../engine/evaluate";
import type { Finding, Outcome, WaivedFinding } from "../../formats/render/findings";
import { builtInLevel, levelOf, raised, ruleIds } from "../engine/levels";
import type { Rule } from "../engine/rule";

export interface WaiverPolicy extends Strictness {
  /** An ISO date, in UTC. */
  readonly today: string;
  /** A review fails on an expired waiver. A deployment only warns, so that an urgent fix gets through. */
  readonly expired: "fail" | "warn";
}

export type { Outcome, WaivedFinding };

/** Where a waiver is written. */
export type Locate = (waiver: Waiver, declared: Declared) => Pick<Finding, "file" | "line" | "column"> | undefined;

type Fault = Pick<Finding, "rule" | "message" | "fix">;

/** The findings about waivers themselves, which have no waiver. */
export const WAIVER_RULES: readonly Pick<Rule, "id" | "level" | "summary" | "reason" | "fix">[] = [
  {
    id: "waiver/expired",
    level: "error",
    summary: "No waiver is past its last day. `pulumi up` only warns, so that an urgent fix gets through.",
    reason: "An exception that was meant to end would otherwise stay for good.",
    fix: "Fix the finding and remove the waiver, or extend its date.",
  },
  {
    id: "waiver/locked",
    level: "warn",
    summary: "No waiver names a locked rule, whether built in or locked by the platform.",
    reason: "The waiver does nothing, and tells a reader that the rule is off.",
    fix: "Remove the waiver.",
  },
  {
    id: "waiver/unknown-rule",
    level: "warn",
    summary: "Each waiver names an existing rule.",
    reason: "A misspelled id waives nothing.",
    fix: "Correct the id.",
  },
  {
    id: "waiver/unused",
    level: "warn",
    summary: "Each waiver covers a finding.",
    reason: "A waiver that has outlived its cause lets the next fault through unseen.",
    fix: "Remove the waiver.",
  },
];

export function today(): string {
  return new Date().toISOString().slice(0, 10);
}

function hasExpired({ expires }: Waiver, policy: WaiverPolicy): boolean {
  return expires !== undefined && expires < policy.today;
}

/** Raises each finding's level as this policy and its components' platforms ask, and sets aside those that a waiver covers. */
export function applyWaivers(judgements: readonly Judgement[], policy: WaiverPolicy): Outcome {
  const outcome = { findings: [] as Finding[], waived: [] as WaivedFinding[] };
  for (const { finding: judged, parties } of judgements) {
    const level = [policy, ...parties.map(policyOf)].reduce((so, by) => raised(judged.rule, so, by), judged.level);
    const finding = { ...judged, level };
    const waivable = level === "error" || level === "warn";
    const stated = waivable ? parties.flatMap(({ waivers }) => waivers).filter(({ rule }) => rule === judged.rule) : [];
    const waiver = stated.find((each) => policy.expired === "warn" || !hasExpired(each, policy));
    if (waiver) outcome.waived.push({ ...finding, reason: waiver.reason, expires: waiver.expires });
    else outcome.findings.push(stated[0] ? { ...finding, waiverExpired: stated[0].expires } : finding);
  }
  return { findings: distinct(outcome.findings), waived: distinct(outcome.waived) };
}

function faultOf(waiver: Waiver, policy: WaiverPolicy): Fault | undefined {
  const { rule, reason, expires } = waiver;
  const level = levelOf(rule, policy);
  if (level === undefined) {
    const message = `A waiver names "${rule}", which is not a rule.${didYouMean(rule, ruleIds(policy))}`;
    return { rule: "waiver/unknown-rule", message, fix: "Correct the waiver's rule id." };
  }
  if (level === "locked") {
    const why =
      builtInLevel(rule) === "locked" ? ", because a job that breaks it loses data or cannot run" : " by the platform";
    const message = `${rule} is locked${why}. Its waiver does nothing.`;
    return { rule: "waiver/locked", message, fix: "Remove the waiver." };
  }
  if (!hasExpired(waiver, policy)) return undefined;
  const message = `The waiver of ${rule} ended on ${expires}. Its reason was: ${reason}`;
  return {
    rule: "waiver/expired",
    message,
    fix: "Fix what the rule found and remove the waiver, or move its expires date.",
  };
}

/** A faulty waiver never stops a deployment, in strict mode either. */
function asFinding({ rule, message, fix }: Fault, declared: Declared, policy: WaiverPolicy): Finding {
  const fails = policy.expired === "fail" && (rule === "waiver/expired" || policy.strict);
  return { rule, level: fails ? "error" : "warn", subject: subjectOf(declared), message, fix };
}

/** What is wrong with a declaration's waivers themselves. */
export function checkWaivers(declared: Declared, policy: WaiverPolicy, locate?: Locate): Finding[] {
  return declared.waivers.flatMap((waiver) => {
    const fault = faultOf(waiver, policy);
    return fault ? [{ ...asFinding(fault, declared, policy), ...locate?.(waiver, declared) }] : [];
  });
}

/** Records which rules had a finding on which declarations, to find unused waivers. A rule that was not evaluated may still need its waiver. */
export class WaiverUse {
  private readonly used = new Set<string>();

  note(judgements: readonly Judgement[]): void {
    for (const { finding, parties } of judgements) {
      for (const { id } of parties) this.used.add(`${finding.rule} ${id}`);
    }
  }

  /** A finding for each valid waiver of the declaration that covered nothing. */
  unused(declared: Declared, policy: WaiverPolicy, locate?: Locate): Finding[] {
    return declared.waivers
      .filter((waiver) => !this.used.has(`${waiver.rule} ${declared.id}`) && !faultOf(waiver, policy))
      .map((waiver) => {
        const message = `Nothing here breaks ${waiver.rule}, so its waiver could only hide a later fault. Its reason was: ${waiver.reason}`;
        const fault = { rule: "waiver/unused", message, fix: "Remove the waiver." };
        return { ...asFinding(fault, declared, policy), ...locate?.(waiver, declared) };
      });
  }
}

/** Applies the waivers and checks them, once every rule has run on these declarations. */
export function review(
  judgements: readonly Judgement[],
  declarations: readonly Declared[],
  policy: WaiverPolicy,
  locate?: Locate,
): Outcome {
  const { findings, waived } = applyWaivers(judgements, policy);
  const use = new WaiverUse();
  use.note(judgements);
  const faults = declarations.flatMap((declared) => [
    ...checkWaivers(declared, policy, locate),
    ...use.unused(declared, policy, locate),
  ]);
  return { findings: distinct([...findings, ...faults]), waived };
}

export function distinct<F extends Finding>(findings: readonly F[]): F[] {
  const key = ({ rule, subject, message, file, line, column }: F): string =>
    JSON.stringify([rule, subject, message, file, line, column]);
  return [...new Map(findings.map((finding) => [key(finding), finding])).values()];
}
