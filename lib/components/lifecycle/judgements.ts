/** What the rule book and a platform's own rules say of a declaration, under that platform's policy. */
import {
  cronJobContract,
  hudiTableContract,
  type Issuer,
  jobContract,
  kafkaSourceContract,
} from "../../formats/contracts/write";
import type { CronJob } from "../../model/workloads/cron-job";
import type { Declared } from "../../model/arguments/declared";
import type { HudiTable } from "../../model/hudi/table";
import { type Job, readersOf } from "../../model/workloads/job";
import type { KafkaTable } from "../../model/kafka/source";
import type { OtherTable } from "../../model/tables/other-table";
import { policyOf } from "../../model/platform/policy";
import type { RuleSet } from "../../formats/contracts/rule-set";
import type { Model } from "../../model/stack";
import { evaluate, type Judgement } from "../../rules/engine/evaluate";
import { blocks } from "../../rules/engine/finding";
import { raised } from "../../rules/engine/levels";
import { judgeOwn } from "../../rules/engine/own-rules";

export interface RuleContext {
  readonly issuer: Issuer;
  readonly ruleSets: readonly RuleSet[];
  /** Whether a table came as a contract, so that this stack has no component on which to report its findings. */
  readonly isImported: (table: Declared) => boolean;
}

function ownRules(model: Model, { issuer, ruleSets }: RuleContext, ...others: Declared[]): Judgement[] {
  switch (model.kind) {
    case "KafkaSource":
      return judgeOwn(ruleSets, "source", () => kafkaSourceContract(model, issuer), [model, ...others]);
    case "HudiSinkTable":
      return judgeOwn(ruleSets, "table", () => hudiTableContract(model, issuer), [model, ...others]);
    case "FlinkSqlJob":
      return judgeOwn(ruleSets, "job", () => jobContract(model, issuer), [model]);
    case "CompactionCronJob":
      return judgeOwn(ruleSets, "cronJob", () => cronJobContract(model, issuer), [model]);
    default:
      return [];
  }
}

/**
 * Judges the tables that a workload uses under the workload's platform, since a source has no platform and a table may
 * have another. The warnings of another stack's table are left to that stack.
 */
function judgeUsed(
  table: KafkaTable | HudiTable | OtherTable,
  workload: Job | CronJob,
  context: RuleContext,
): Judgement[] {
  const [policy, own, imported] = [policyOf(workload), policyOf(table), context.isImported(table)];
  if (!imported && JSON.stringify(policy) === JSON.stringify(own)) return [];
  const isNew = ({ finding }: Judgement): boolean => {
    const level = raised(finding.rule, finding.level, policy);
    return imported ? blocks({ ...finding, level }) : level !== raised(finding.rule, finding.level, own);
  };
  return [
    ...evaluate(table, context.issuer.stack)
      .filter(isNew)
      .map(({ finding, parties }) => ({ finding, parties: [...parties, workload] })),
    ...ownRules(table, context, workload),
  ];
}

/**
 * Runs the platform's own rules on a job's tables again, now with the job's hints and derived options. The built-in
 * rules look at those themselves.
 */
function judgeAsUsed(job: Job, context: RuleContext): Judgement[] {
  const pairs = [
    ...job.hintedSources.map((used) => ({ used, declared: job.sources.find(({ id }) => id === used.id) })),
    ...job.writes.map(({ table, declared }) => ({ used: table, declared })),
  ];
  return pairs.flatMap(({ used, declared }) => {
    const known = new Set((declared ? ownRules(declared, context) : []).map(({ finding }) => finding.message));
    return ownRules(used, context, job).filter(({ finding }) => !known.has(finding.message));
  });
}

export function judgementsOf(model: Model, context: RuleContext): Judgement[] {
  const own = [...evaluate(model, context.issuer.stack), ...ownRules(model, context)];
  if (model.kind === "CompactionCronJob") {
    return [...own, ...model.tables.flatMap((table) => judgeUsed(table, model, context))];
  }
  if (model.kind !== "FlinkSqlJob") return own;
  const repairing = readersOf(model).flatMap(({ others }) => others);
  const tables = new Set([
    ...model.sources,
    ...model.others,
    ...repairing,
    ...model.writes.map(({ declared }) => declared),
  ]);
  return [...own, ...[...tables].flatMap((table) => judgeUsed(table, model, context)), ...judgeAsUsed(model, context)];
}
