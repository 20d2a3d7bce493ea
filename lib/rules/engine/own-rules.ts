/** Runs a platform's own rules. They are users' code, so they get frozen contracts and not the library's models. */
import { type Declared, subjectOf } from "../../model/arguments/declared";
import { isPlainObject } from "../../util/plain";
import type { PlatformRule, RuleSet } from "../../formats/contracts/rule-set";
import { isUnknown } from "../../model/arguments/unknown";
import type { Judgement } from "./evaluate";
import { notKnownYet, type Verdict } from "./rule";

export type Hook = "source" | "table" | "job" | "cronJob";

/** A frozen copy that tells `onUnknown` of each read of a value that is not known yet. */
function watched(value: unknown, onUnknown: (key: string) => void): unknown {
  if (!Array.isArray(value) && !isPlainObject(value)) return value;
  const copy = Array.isArray(value) ? [] : {};
  for (const [key, item] of Object.entries(value as object) as [string, unknown][]) {
    const unknown = typeof item === "string" && isUnknown(item);
    const access = unknown ? { get: () => (onUnknown(key), item) } : { value: watched(item, onUnknown) };
    if (item !== undefined) Object.defineProperty(copy, key, { enumerable: true, ...access });
  }
  return Object.freeze(copy);
}

function verdictsIn(result: unknown): Verdict[] {
  if (!result) return [];
  if (Array.isArray(result)) return result.flatMap(verdictsIn);
  const { message, fix } = result as Partial<Verdict>;
  if (typeof message === "string" && typeof fix === "string") return [{ message, fix }];
  throw new Error(`It returned ${result instanceof Promise ? "a Promise" : "something other than { message, fix }"}.`);
}

/** A rule that throws gives an error. One that read a value which is not known yet is "not evaluated", whatever it returned. */
function run(rule: PlatformRule, hook: Hook, contract: object, module: string): Verdict[] {
  let unknown: string | undefined;
  let verdicts: Verdict[];
  try {
    verdicts = verdictsIn(rule[hook]!(watched(contract, (key) => (unknown ??= key)) as never));
  } catch (error) {
    const message = `The rule failed: ${(error as Error | undefined)?.message ?? String(error)}`;
    verdicts = [{ message, fix: `Correct the rule in ${module}.`, level: "error" }];
  }
  return unknown === undefined ? verdicts : [notKnownYet(`The value of "${unknown}"`)];
}

/** @param parties The components whose waivers may cover a finding. The first is the finding's subject. */
export function judgeOwn(
  ruleSets: readonly RuleSet[],
  hook: Hook,
  contractOf: () => object,
  parties: readonly [Declared, ...Declared[]],
): Judgement[] {
  const subject = subjectOf(parties[0]);
  let contract: object | undefined;
  return ruleSets.flatMap(({ module, rules }) =>
    rules
      .filter((rule) => rule[hook] !== undefined)
      .flatMap((rule) =>
        run(rule, hook, (contract ??= contractOf()), module).map(({ message, fix, level = rule.level }) => ({
          finding: { rule: rule.id, level, subject, message, fix },
          parties,
        })),
      ),
  );
}
