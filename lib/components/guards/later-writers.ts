import * as pulumi from "@pulumi/pulumi";
import { SECOND } from "../../model/options/units";
import type { Declaration } from "../lifecycle/declaration";
import { knownValue } from "../lifecycle/inputs";
import { currentRegistry } from "../lifecycle/registry";
import { isDeploying } from "../lifecycle/reporting";

/** A limit on the wait for the program's end, since a program that awaits its own CronJob would never end. */
const PATIENCE = 30 * SECOND;

async function programEnd(): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  const impatience = new Promise((resolve) => (timer = setTimeout(resolve, PATIENCE)));
  const ended = knownValue(pulumi.runtime.getStackResource()!.outputs.apply(() => true));
  await Promise.race([ended, impatience]).finally(() => clearTimeout(timer));
}

/**
 * Resolves when the rules have passed the writers that the program declares after a CronJob. If the CronJob were
 * updated and its writer refused, the old writer would run on, with its table cleaned by the new writer's retention.
 */
export async function laterWritersPassed({ model, uses, stack, run }: Declaration): Promise<void> {
  if (model.kind !== "CompactionCronJob" || !isDeploying() || pulumi.runtime.isDryRun()) return;
  const registry = currentRegistry();
  // Asked as soon as the run ends. Its checks take a while, and the program may declare a writer meanwhile.
  await Promise.resolve();
  const unwritten = uses.filter(
    (used) => used.model.kind === "HudiSinkTable" && !used.imported && stack.writesTo(used.model).length === 0,
  );
  await run.settled;
  if (unwritten.length === 0) return;
  await programEnd();
  await Promise.all(unwritten.map((table) => registry.passed(table)));
}
