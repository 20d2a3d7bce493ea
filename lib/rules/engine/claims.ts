/** The rules that hold across stacks: a table has one writer and one CronJob, and a workload's name one owner. */
import type { CronJob } from "../../model/workloads/cron-job";
import { subjectOf } from "../../model/arguments/declared";
import { HUDI } from "../../model/hudi/keys";
import { type HudiTable, qualifiedName } from "../../model/hudi/table";
import type { Job } from "../../model/workloads/job";
import {
  holdersOf,
  isSharedOn,
  type Ledger,
  type LedgerEntry,
  nameKey,
  sharingTerms,
  tableKey,
} from "../../formats/state/ledger";
import { read } from "../../model/options/options";
import type { Finding } from "./finding";
import { writerSettings } from "../support/layout";
import { allowsRivals, lockSettings } from "../hudi/writers";
import { writerCompacts } from "../maintenance/duties";

/** A stack's entry in the ledger, with the finding to report if another stack holds the same key. */
export interface Claim extends LedgerEntry {
  /** Gives way to the same stack's other claims of this key. */
  readonly idle?: boolean;
  readonly subject: string;
  readonly rule: string;
  /** @param rival As in "the stack a/b/c". */
  readonly message: (rival: string) => string;
  readonly fix: string;
}

export function nameClaim(workload: Job | CronJob): Claim {
  const { kind, namespace, objectName } = workload;
  const harm = kind === "FlinkSqlJob" ? " and its state" : "";
  return {
    key: nameKey(workload),
    subject: subjectOf(workload),
    rule: "job/name",
    message: (rival) =>
      `The name "${objectName}" in the namespace ${namespace} is taken by ${rival}. Each would overwrite the other's workload${harm}.`,
    fix: "Set deploymentName, or give this stack a namespace of its own. To move the workload here, first remove it from that stack and deploy there.",
  };
}

function maintainerClaim(workload: Job | CronJob, table: HudiTable): Claim {
  return {
    key: tableKey("maintainer", table),
    subject: subjectOf(workload),
    rule: "maintenance/no-overlap",
    message: (rival) =>
      `${qualifiedName(table)} is already compacted by ${rival}. Each would roll back the other's work.`,
    fix: "Stop compacting the table here, and set its maintainedBy to that stack's name. To move its maintenance here, first remove it from that stack and deploy there.",
  };
}

/** A hash of the settings that concurrent writers must share. Undefined for a table that allows only one writer. */
function termsOf(table: HudiTable): string | undefined {
  if (!allowsRivals(table)) return undefined;
  const mode = read(table.options, HUDI.concurrencyMode);
  return sharingTerms(table.versions.hudi, mode, lockSettings(table), writerSettings(table));
}

/** @param table With the workload's hint applied, and its path known. */
export function tableClaims(workload: Job | CronJob, table: HudiTable): Claim[] {
  const writer = { key: tableKey("writer", table), subject: subjectOf(workload) };
  if (workload.kind === "CompactionCronJob") {
    const scheduler: Claim = {
      ...writer,
      idle: true,
      rule: "maintenance/writer-schedules",
      message: (rival) =>
        `${qualifiedName(table)} is retired, so this CronJob schedules its compactions, but ${rival} still has its writer. A compaction that is scheduled beside a live writer can lose the writer's rows.`,
      fix: "First remove that job and deploy its stack, or remove retired from the table.",
    };
    return [maintainerClaim(workload, table), ...(table.retired ? [scheduler] : [])];
  }
  const terms = termsOf(table);
  const harm = terms ? ", and the two do not agree on a concurrency mode, a lock and the table's layout" : "";
  const writes: Claim = {
    ...writer,
    terms,
    idle: workload.suspended,
    rule: "hudi/single-writer",
    message: (rival) =>
      `${qualifiedName(table)} is already written by ${rival}${harm}. Each writer would roll back the other's open commit, and lose its rows.`,
    fix: "If this is another table, give it a database or a name of its own. To move its writer here, first remove that job and deploy its stack.",
  };
  return [writes, ...(writerCompacts(table) && !terms ? [maintainerClaim(workload, table)] : [])];
}

/** One claim for each key: that of a workload that runs, if any does. */
export function strongest(claims: readonly Claim[]): Claim[] {
  const ordered = [...claims].sort((a, b) => Number(a.idle ?? false) - Number(b.idle ?? false)).reverse();
  return [...new Map(ordered.map((claim) => [claim.key, claim])).values()];
}

/**
 * @param ours This stack's name, and the one that it had before if it was renamed.
 * @param release The command that removes these keys from the ledger.
 */
export function contested(
  claims: readonly Claim[],
  ledger: Ledger,
  ours: readonly string[],
  release: (keys: readonly string[]) => string,
): Finding[] {
  return claims.flatMap(({ key, terms, subject, rule, message, fix }): Finding[] => {
    const rivals = holdersOf(key, ledger).filter(([, stack]) => !ours.includes(stack));
    if (rivals.length === 0 || isSharedOn({ key, terms }, ledger)) return [];
    const rival = `the stack ${rivals.map(([, stack]) => stack).join(" and the stack ")}`;
    const stale = `If that stack and its workload no longer exist, remove the entry that it left in the cluster: ${release(rivals.map(([each]) => each))}`;
    return [{ rule, level: "locked", subject, message: message(rival), fix: `${fix} ${stale}` }];
  });
}
