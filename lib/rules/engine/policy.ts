/** Whether a platform's policy is valid, and whether a stack that reads it can enforce all of it. */
import { formatPath } from "../../util/plain";
import type { Policy } from "../../model/platform/policy";
import { ownLevels } from "../../model/platform/policy-schema";
import type { ArgumentProblem } from "../../model/arguments/problems";
import type { RuleSet } from "../../formats/contracts/rule-set";
import { didYouMean } from "../../util/suggest";
import { builtInLevel, isBelow, ruleIds } from "./levels";

const groupOf = (id: string): string => id.split("/")[0]!;

function idProblems(sets: readonly RuleSet[]): ArgumentProblem[] {
  const reserved = new Set([...ruleIds().map(groupOf), "waiver"]);
  const seen = new Set<string>();
  return sets.flatMap(({ rules }, set) =>
    rules.flatMap(({ id }, index) => {
      const path = `policy.ruleSets[${set}].rules[${index}].id`;
      if (reserved.has(groupOf(id))) {
        return {
          path,
          message: `The group "${groupOf(id)}" belongs to the built-in rules. Use one of your own, such as "acme".`,
        };
      }
      return seen.has(id) ? { path, message: `Two rules have the id "${id}".` } : (seen.add(id), []);
    }),
  );
}

export function policyProblems({ levels }: Pick<Policy, "levels">, sets: readonly RuleSet[]): ArgumentProblem[] {
  const own = ownLevels(sets);
  const levelProblems = Object.entries(levels).flatMap(([id, level]) => {
    const path = formatPath(["policy", "levels", id]);
    const usual = builtInLevel(id) ?? (Object.hasOwn(own, id) ? own[id] : undefined);
    if (usual === undefined)
      return { path, message: `There is no such rule.${didYouMean(id, ruleIds({ levels: own }))}` };
    const message = `The rule's level is "${usual}", and a policy only raises levels. Waive it where it does not apply.`;
    return isBelow(level, usual) ? { path, message } : [];
  });
  return [...idProblems(sets), ...levelProblems];
}

/** Each part of another stack's policy that these rule sets and this release would leave out, with the remedy. */
export function policyGaps(policy: Policy, sets: readonly RuleSet[]): string[] {
  const missing = policy.ruleSets.flatMap(({ module, revision, rules }) => {
    const given = sets.find((set) => set.module === module);
    if (!given) {
      return `It has its own rules in ${module}. Install that package, and pass its rules in the ruleSets of FlinkPlatform.fromStack.`;
    }
    const lacking = rules.filter((id) => !given.rules.some((rule) => rule.id === id));
    if (lacking.length > 0) return `This stack's ${module} lacks ${lacking.join(", ")}. Upgrade that package.`;
    const own = given.revision ?? 1;
    return own < revision
      ? `It needs revision ${revision} of ${module}, and this stack has ${own}. Upgrade that package.`
      : [];
  });
  const own = new Set(policy.ruleSets.flatMap(({ rules }) => rules));
  const newer = Object.keys(policy.levels).filter((id) => !own.has(id) && builtInLevel(id) === undefined);
  const upgrade = `It raises ${newer.join(", ")}, which this release does not have. Upgrade pulumi-flink-hudi.`;
  return [...missing, ...(newer.length > 0 ? [upgrade] : [])];
}
