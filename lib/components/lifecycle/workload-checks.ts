import { ANNOTATION_LIMIT } from "../../manifests/pod";
import type { CronJob } from "../../model/workloads/cron-job";
import { subjectOf } from "../../model/arguments/declared";
import type { HudiTable } from "../../model/hudi/table";
import type { Job } from "../../model/workloads/job";
import { fetchedSetsOf, ownJarsOf } from "../../model/workloads/jars";
import { hudiOf } from "../../model/versions/releases";
import type { Versions } from "../../model/versions/versions";
import type { Draft } from "./draft";

/** Notes what is wrong with a workload's arguments that only shows beside its platform and its tables. */
export function checkWorkload(
  draft: Draft,
  workload: Job | CronJob,
  property: string,
  tables: readonly HudiTable[],
): void {
  const { platform, versions } = workload;
  const onSpark = workload.kind === "CompactionCronJob" && workload.engine === "spark";
  tables.forEach((table, index) => {
    if (table.versions.hudi === versions.hudi) return;
    draft.problem(
      `${property}[${index}]`,
      `${subjectOf(table)} is on Hudi ${table.versions.hudi}, and ${subjectOf(tables[0]!)} on ${versions.hudi}. One pod runs one Hudi, so upgrade them together, or give each a workload of its own.`,
    );
  });
  if (onSpark && platform.bakedJars.includes("spark") && draft.args.image === undefined) {
    draft.problem("image", "Required: the Spark image that has the jars, as the platform's bakedJars says.");
  }
  if (draft.args.kerberos !== undefined && !platform.kerberos) {
    draft.problem(
      "kerberos",
      `${subjectOf(platform)} has no kerberos, which gives the realm's krb5.conf. Set it there.`,
    );
  }
  if (onSpark && workload.executors !== undefined && platform.kerberos) {
    draft.problem("executors", "Spark's executors cannot log in to Kerberos here. Remove it, and raise resources.");
  }
  if (
    !onSpark &&
    versions.hudi !== platform.versions.hudi &&
    platform.image !== undefined &&
    draft.args.image === undefined
  ) {
    draft.problem(
      "image",
      `Required: an image for Flink ${versions.flink}, which the tables are on. The platform's is for ${platform.versions.flink}.`,
    );
  }
  if (draft.args.maven !== undefined && [...fetchedSetsOf(workload), ...ownJarsOf(workload)].length === 0) {
    draft.problem("maven", `${subjectOf(platform)} takes its jars from its image, so nothing is fetched. Remove it.`);
  }
}

/** Notes a file that is too large to travel in its pod's annotations. */
export function checkFileSize(draft: Draft, property: string, file: string, remedy: string): void {
  const kib = (bytes: number): string => `${Math.ceil(bytes / 1024)} KiB`;
  const bytes = Buffer.byteLength(file);
  if (bytes <= ANNOTATION_LIMIT) return;
  draft.problem(
    property,
    `With its tables this comes to ${kib(bytes)}, and a pod carries ${kib(ANNOTATION_LIMIT)}. ${remedy}`,
  );
}

export function checkTableVersion(draft: Draft, stated: number | undefined, versions: Versions): void {
  const newest = hudiOf(versions).tableVersion;
  if (stated !== undefined && stated > newest)
    draft.problem("tableVersion", `Hudi ${versions.hudi} writes table version ${newest}, and none that is newer.`);
}
