/**
 * How a CronJob learns the retention that another stack's table has today. That stack publishes it in a Lease, which is
 * the one kind of object that a CronJob may already read.
 */
import type { Publication } from "../formats/contracts/contract";
import type { CronJob } from "../model/workloads/cron-job";
import type { HudiTable } from "../model/hudi/table";
import { publicationOf } from "../formats/contracts/read";
import type { Job } from "../model/workloads/job";
import type { Options } from "../model/options/options";
import { isUpkeepKey } from "../model/hudi/upkeep";
import { accountName, grant } from "./accounts";
import { type Manifest, metadata } from "./manifest";
import { sparkProperties } from "./spark";

/** The options that say what cleaning and archiving keep, in each of their spellings. */
const RETENTION_KEY =
  /^(clean\.(policy|retain_\w+)|archive\.m(in|ax)_commits|hoodie\.(keep\.m(in|ax)\.commits|clean(er)?\.(policy|\w+\.retained)))$/;

/** With what expires and what is purged, since a stale value of those would delete data too. */
function retentionIn(options: Options): Options {
  return Object.fromEntries(Object.entries(options).filter(([key]) => RETENTION_KEY.test(key) || isUpkeepKey(key)));
}

/** @param table With its retained commits and archive bounds. */
export function retentionLease({ name, namespace }: Publication, table: HudiTable): Manifest {
  const byEngine = {
    "flink-hudi/retention.flink": JSON.stringify(retentionIn(table.options)),
    "flink-hudi/retention.spark": JSON.stringify(retentionIn(sparkProperties(table))),
  };
  return { apiVersion: "coordination.k8s.io/v1", kind: "Lease", metadata: metadata(name, namespace, byEngine) };
}

/**
 * Tells maintenance which Lease has a table's retention, and which options that replaces. Undefined if it reads none.
 *
 * @param options The table's, as the CronJob's engine reads them.
 */
export function retentionSource(cronJob: CronJob, table: HudiTable, options: Options): object | undefined {
  const publication = cronJob.retentionFrom === "owner" ? publicationOf(table) : undefined;
  return publication && { ...publication, replaces: Object.keys(retentionIn(options)) };
}

/** What lets a CronJob read those Leases that are in other namespaces. */
export function retentionReaders(workload: Job | CronJob): Manifest[] {
  if (workload.kind !== "CompactionCronJob" || workload.retentionFrom !== "owner") return [];
  const leases = workload.tables.flatMap((table) => publicationOf(table)?.lease ?? []);
  const elsewhere = new Set(leases.map(({ namespace }) => namespace).filter((each) => each !== workload.namespace));
  const account = { name: accountName(workload), namespace: workload.namespace };
  return [...elsewhere].flatMap((namespace) => {
    const resourceNames = leases.filter((lease) => lease.namespace === namespace).map(({ name }) => name);
    const rule = { apiGroups: ["coordination.k8s.io"], resources: ["leases"], resourceNames, verbs: ["get"] };
    return grant({ name: `${workload.namespace}.${workload.objectName}-retention`, namespace }, [rule], account);
  });
}
