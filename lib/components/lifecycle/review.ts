import type * as pulumi from "@pulumi/pulumi";
import type { Model } from "../../model/stack";
import { RULES } from "../../rules/catalogue";
import type { Judgement } from "../../rules/engine/evaluate";
import { applyWaivers, type Outcome, WaiverUse } from "../../rules/waiver/waivers";
import type { Declaration } from "./declaration";
import { isDeploying, report, waiverPolicy } from "./reporting";

/** The names of a rule's check functions, such as `table` and `job`. */
function hooksOf(id: string, { ruleSets }: Declaration): string[] {
  const rule = [...RULES, ...ruleSets.flatMap(({ rules }) => rules)].find((each) => each.id === id);
  return Object.entries(rule ?? {}).flatMap(([hook, check]) => (typeof check === "function" ? hook : []));
}

/** One stack's findings. It reports each once, and finds the waivers that cover no finding. */
export class Review {
  private readonly use = new WaiverUse();
  private readonly reported = new Set<string>();
  private readonly withWaivers: Declaration[] = [];
  /** The ids of the tables that a job reads or writes, and of those that came as contracts. */
  private readonly inUse = new Set<string>();

  weigh(judgements: readonly Judgement[]): Outcome {
    this.use.note(judgements);
    return applyWaivers(judgements, waiverPolicy());
  }

  /** Skips repeats, which arise when several jobs use one table, or a job's guard and a table's see the same change. */
  report({ findings, waived }: Outcome, resource: pulumi.Resource | undefined): void {
    const isNew = (finding: object): boolean => {
      const key = JSON.stringify(finding);
      return !this.reported.has(key) && Boolean(this.reported.add(key));
    };
    report({ findings: findings.filter(isNew), waived: waived.filter(isNew) }, resource);
  }

  /** Call it once every rule has judged these declarations. */
  reportUnusedWaivers(declarations: readonly Declaration[]): void {
    for (const declaration of declarations) {
      const { model, uses, imported } = declaration;
      if (imported) this.inUse.add(model.id);
      else if (model.waivers.length > 0) this.withWaivers.push(declaration);
      if (model.kind === "FlinkSqlJob") for (const used of uses) this.inUse.add(used.model.id);
    }
    for (const declaration of this.withWaivers) {
      const { model, resource } = declaration;
      const waivers = model.waivers.filter(({ rule }) => this.isDecided(rule, hooksOf(rule, declaration), model));
      this.report({ findings: this.use.unused({ ...model, waivers }, waiverPolicy(model)), waived: [] }, resource);
    }
  }

  /**
   * Whether the rule has had its last chance to need the waiver. A later declaration, another stack or a stored record
   * may give it one more.
   */
  private isDecided(rule: string, hooks: readonly string[], model: Model): boolean {
    if (rule.startsWith("change/") && !isDeploying()) return false;
    const needsCronJob = hooks.includes("maintained");
    switch (model.kind) {
      case "FlinkPlatform":
      case "FlinkSqlJob":
        return true;
      case "CompactionCronJob":
        return !needsCronJob || model.tables.every(({ id }) => this.inUse.has(id));
      default:
        if (model.kind === "HudiSinkTable" && model.maintainedBy !== undefined && needsCronJob) return false;
        return this.inUse.has(model.id) || hooks.every((hook) => ["source", "table", "other"].includes(hook));
    }
  }
}
