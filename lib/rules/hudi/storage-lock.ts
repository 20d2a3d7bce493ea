import { isUnknown } from "../../model/arguments/unknown";
import { HUDI } from "../../model/hudi/keys";
import { glueRegionOf, locksInStorage } from "../../model/hudi/services";
import { type HudiTable, pathOf } from "../../model/hudi/table";
import type { Platform } from "../../model/platform/platform";
import { hudiOf } from "../../model/versions/releases";
import type { Job } from "../../model/workloads/job";
import type { Rule, Verdicts } from "../engine/rule";

const OTHER_LOCK = 'use another lock, such as lock: { type: "dynamodb" }';

function tableFaults(table: HudiTable): Verdicts {
  if (!locksInStorage(table)) return false;
  const option = HUDI.lockProvider.spellings[0];
  if (!hudiOf(table.versions).hasStorageLock) {
    return {
      message: `Hudi ${table.versions.hudi} has no storage lock.`,
      fix: `Upgrade Hudi, or ${OTHER_LOCK}.`,
      option,
    };
  }
  return (
    /^(hdfs|viewfs|file):/.test(pathOf(table)) && {
      message: "The storage lock needs an object store's conditional writes, and the table is not in one.",
      fix: "Use a lock in ZooKeeper.",
      option,
    }
  );
}

/** Hudi makes an S3 client of its own for the lock, which takes its settings from the pod's environment alone. */
function platformFault(platform: Platform): [message: string, fix: string] | false {
  const { region, endpoint, pathStyleAccess = true } = platform.s3;
  const glue = glueRegionOf(platform);
  if (region === undefined) return ["The storage lock needs the bucket's region.", "Set the platform's s3.region"];
  if (glue !== undefined && glue !== region && !isUnknown(glue + region))
    return ["The storage lock and Glue share one region in a pod.", "Use the catalog of the bucket's region"];
  return (
    endpoint !== undefined &&
    pathStyleAccess &&
    !isUnknown(endpoint) &&
    !/^[\d.]+$/.test(new URL(endpoint).hostname) && [
      "The storage lock puts the bucket into the host name, unless s3.endpoint is an IP address.",
      "Set s3.pathStyleAccess to false if the store takes such names",
    ]
  );
}

function jobFaults({ platform, writes, file }: Job): Verdicts {
  const fault = file === undefined && writes.some(({ table }) => locksInStorage(table)) && platformFault(platform);
  return fault && { message: fault[0], fix: `${fault[1]}, or ${OTHER_LOCK}.` };
}

export const STORAGE_LOCK_RULES: readonly Rule[] = [
  {
    id: "hudi/storage-lock",
    level: "error",
    summary: "A table with the storage lock is on Hudi 1.2, in a store that the lock's own client can reach.",
    reason: "Otherwise the job fails at its first commit.",
    fix: "Set `s3.region`, or use another lock.",
    table: tableFaults,
    job: jobFaults,
  },
];
