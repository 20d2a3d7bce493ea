import type { RuleLevel, Strictness } from "../../model/platform/policy";
import { RULES } from "../catalogue";
import type { Level } from "./finding";

const RANK: Readonly<Record<RuleLevel, number>> = { warn: 0, error: 1, locked: 2 };

const BUILT_IN = new Map(RULES.map(({ id, level }) => [id, level]));

export function isBelow(level: RuleLevel, other: RuleLevel): boolean {
  return RANK[level] < RANK[other];
}

function stated(rule: string, { levels = {} }: Strictness): RuleLevel | undefined {
  return Object.hasOwn(levels, rule) ? levels[rule] : undefined;
}

/** A finding's level under a policy. It is never lowered, and "not evaluated" stays as it is. */
export function raised(rule: string, level: Level, strictness: Strictness): Level {
  if (level === "not-evaluated") return level;
  const floors: RuleLevel[] = [stated(rule, strictness) ?? "warn", strictness.strict ? "error" : "warn"];
  return floors.reduce((highest, floor) => (isBelow(highest, floor) ? floor : highest), level);
}

export function builtInLevel(rule: string): RuleLevel | undefined {
  return BUILT_IN.get(rule);
}

/** Undefined for an id that names no rule. */
export function levelOf(rule: string, strictness: Strictness): Level | undefined {
  const level = builtInLevel(rule) ?? stated(rule, strictness);
  return level && raised(rule, level, strictness);
}

export function ruleIds({ levels = {} }: Strictness = {}): string[] {
  return [...BUILT_IN.keys(), ...Object.keys(levels)];
}
