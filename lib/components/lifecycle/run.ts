import { setImmediate } from "node:timers/promises";
import * as pulumi from "@pulumi/pulumi";
import type { Judgement } from "../../rules/engine/evaluate";
import { type Finding, summarizeNotEvaluated } from "../../rules/engine/finding";
import type { Claims, Grants } from "../guards/claims";
import type { Declaration, RunChecks } from "./declaration";
import type { Comparisons, Guards } from "../guards/guards";
import { fail, isRendering, throwIfBlocked } from "./reporting";
import type { Review } from "./review";

/**
 * A run is the components that a program declares with no `await` between them. A library cannot tell when a program
 * has declared its last component, so the checks that need several (such as "a table has a CronJob", and the change
 * rules) are made at the end of each run. The run's Kubernetes objects wait for them.
 */
export class Run implements RunChecks {
  open = true;
  readonly settled: Promise<void>;
  private readonly checks: { resource: pulumi.Resource; check: () => Judgement[] }[] = [];
  private readonly declarations: Declaration[] = [];
  private readonly findings: Promise<readonly Finding[]>[] = [];
  private refusal?: unknown;
  private guarded: Comparisons = new Map();
  private granted: Grants = new Map();

  /** @param summarized The rules that this stack has already reported as not evaluated. */
  constructor(
    private readonly guards: Guards,
    private readonly claims: Claims,
    private readonly review: Review,
    private readonly summarized: Set<string>,
  ) {
    this.settled = Promise.resolve().then(() => this.close());
    // A refusal reaches the user through the objects that wait for this promise. It must not also be an unhandled
    // rejection.
    this.settled.catch(() => undefined);
  }

  checkAtEnd(resource: pulumi.Resource, check: () => Judgement[]): void {
    this.checks.push({ resource, check });
  }

  /** @param findings For the run's one line about rules that were not evaluated. */
  add(declaration: Declaration, findings: Promise<readonly Finding[]>): void {
    this.declarations.push(declaration);
    this.findings.push(findings.catch(() => []));
  }

  async passed(declaration: Declaration): Promise<void> {
    await this.settled;
    await this.guarded.get(declaration);
  }

  async claimed(declaration: Declaration): Promise<pulumi.Resource[]> {
    await this.settled;
    return (await this.granted.get(declaration)) ?? [];
  }

  /** Notes that a constructor threw. */
  refuse(error: unknown): void {
    this.refusal ??= error;
  }

  private async close(): Promise<void> {
    this.open = false;
    const [compare, claim] = [this.guards.collect(), this.claims.collect()];
    const outcomes = this.checks.map(({ resource, check }) => ({ resource, outcome: this.review.weigh(check()) }));
    try {
      await this.stopIfRefused();
      throwIfBlocked({ findings: outcomes.flatMap(({ outcome }) => outcome.findings), waived: [] });
      this.guarded = await compare();
      this.granted = claim();
    } catch (error) {
      return fail(error);
    }
    for (const { resource, outcome } of outcomes) this.review.report(outcome, resource);
    // A fault in any of these is reported by whatever waits for it.
    void Promise.all([...this.declarations.map(({ resolved }) => resolved), ...this.guarded.values()]).then(
      () => this.review.reportUnusedWaivers(this.declarations),
      () => undefined,
    );
    if (!isRendering()) void Promise.all(this.findings).then((findings) => this.logNotEvaluated(findings.flat()));
  }

  /**
   * An uncaught error in a constructor ends the program early. Stop here too, or the components that were never
   * declared would be reported as missing.
   */
  private async stopIfRefused(): Promise<void> {
    if (this.refusal === undefined || !pulumi.runtime.getEngine()) return;
    await setImmediate();
    if (pulumi.log.hasErrors()) throw this.refusal as Error;
  }

  private logNotEvaluated(findings: readonly Finding[]): void {
    const fresh = findings.filter(({ rule, level }) => level === "not-evaluated" && !this.summarized.has(rule));
    for (const { rule } of fresh) this.summarized.add(rule);
    const line = summarizeNotEvaluated(fresh);
    if (line) void pulumi.log.info(`${line} "flink-hudi render" names the arguments that give them.`);
  }
}
