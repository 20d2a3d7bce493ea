import { isUnknown } from "../../model/arguments/unknown";
import { pathOf } from "../../model/hudi/table";
import { FLINK } from "../../model/options/flink-keys";
import { nameIn, read } from "../../model/options/options";
import { schemeOf } from "../../model/tables/paths";
import { flinkOf } from "../../model/versions/releases";
import type { Job } from "../../model/workloads/job";
import { notKnownYet, type Rule, type Verdicts } from "../engine/rule";
import { notSet } from "../support/wording";
import { mayStream } from "../support/writes";

/** The file systems that the official image has once the library's jars are in it. */
const BUILT_IN_SCHEMES = ["s3a", "s3", "hdfs", "viewfs", "webhdfs", "swebhdfs"];

function storageFaults(what: string, uri: string, job: Job, argument: string): Verdicts {
  const scheme = schemeOf(uri);
  if (scheme === undefined && isUnknown(uri)) return notKnownYet(`The storage of ${what}`);
  if (scheme === undefined || scheme === "file") {
    return {
      message: `${uri} is on each pod's own disk, so ${what} would be lost with the pod.`,
      fix: `Set ${argument} to shared storage, such as s3a:// or hdfs://.`,
    };
  }
  return (
    job.image === flinkOf(job.versions).image &&
    !BUILT_IN_SCHEMES.includes(scheme) && {
      message: `The official Flink image has no file system for ${scheme}://, where ${what} would be stored. The job would fail at start.`,
      fix: `Set ${argument} to s3a:// or hdfs://, or set the platform's image to one that has that file system.`,
    }
  );
}

function statedFolderFaults(job: Job): Verdicts {
  return [FLINK.checkpointDir, FLINK.savepointDir, FLINK.haDir].map((key) => {
    const [folder, option] = [read(job.configuration, key), nameIn(job.configuration, key)];
    if (folder === undefined)
      return key === FLINK.checkpointDir && mayStream(job) && notSet(job, key, "s3a://bucket/job");
    const scheme = schemeOf(folder);
    if (scheme === undefined && isUnknown(folder)) return { ...notKnownYet(`The storage of ${option}`, job), option };
    return (
      (scheme ?? "file") === "file" && {
        message: `${option} is ${folder}, which is on each machine's own disk, so a job that restarts on another machine loses its state.`,
        fix: `Set '${option}' to shared storage, such as s3a:// or hdfs://.`,
        option,
      }
    );
  });
}

function folderFaults(job: Job): Verdicts {
  const { configuration, platform } = job;
  const folders = [FLINK.checkpointDir, FLINK.savepointDir, FLINK.haDir].map((key) => read(configuration, key) ?? "");
  const own = folders.filter((folder) => !folder.startsWith(`${platform.stateUri}/`));
  return [
    own.length < folders.length && storageFaults("the job's state", platform.stateUri, job, "the platform's stateUri"),
    own.map((folder) => storageFaults("the job's state", folder, job, "that key of flinkConfiguration")),
  ];
}

function durabilityFaults(job: Job): Verdicts {
  const { configuration } = job;
  return [
    job.scripted ? statedFolderFaults(job) : folderFaults(job),
    read(configuration, FLINK.highAvailability)?.toUpperCase() === "NONE" && {
      message:
        "High availability is off, so after a failover the JobManager would not find the last checkpoint, and the job would read old rows again.",
      fix: `Remove ${nameIn(configuration, FLINK.highAvailability)}.`,
      option: nameIn(configuration, FLINK.highAvailability),
    },
    read(configuration, FLINK.checkpointStorage)?.toLowerCase() === "jobmanager" && {
      message: "Checkpoints are kept in the JobManager's memory, so they fail once the state is over a few megabytes.",
      fix: `Remove ${nameIn(configuration, FLINK.checkpointStorage)}.`,
      option: nameIn(configuration, FLINK.checkpointStorage),
    },
  ];
}

export const DURABLE_STATE_RULES: readonly Rule[] = [
  {
    id: "job/durable-state",
    level: "error",
    summary: "Checkpoints, savepoints, HA data and tables are on shared storage that the image can reach.",
    reason: "State on a pod's own disk is lost with the pod, and the job then starts again from nothing.",
    fix: "Use shared storage such as S3 or HDFS, with high availability on.",
    job: durabilityFaults,
    written: ({ table, job }) =>
      !job.scripted &&
      storageFaults("the table", pathOf(table), job, "the table's path, or the platform's warehouseUri,"),
  },
];
