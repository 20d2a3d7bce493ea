import { sentenceOf } from "../../model/arguments/declared";
import { FLINK } from "../../model/options/flink-keys";
import { pathOf } from "../../model/hudi/table";
import type { Job } from "../../model/workloads/job";
import { type Key, nameIn, read, textOf } from "../../model/options/options";
import { schemeOf } from "../../model/tables/paths";
import { formatDuration } from "../../model/options/units";
import { isUnknown } from "../../model/arguments/unknown";
import { readWord } from "../../model/options/words";
import { checkpointedSinks } from "../support/checkpointed";
import { notEvaluated, notKnownYet, type Rule, type Verdicts, worded } from "../engine/rule";
import { argumentFix, notSet, restoreSetting } from "../support/wording";
import { mayStream, mayStreamIntoHudi } from "../support/writes";
import { flinkOf } from "../../model/versions/releases";

/** The file systems that the official image has once the library's jars are in it. */
const BUILT_IN_SCHEMES = ["s3a", "s3", "hdfs", "viewfs", "webhdfs", "swebhdfs"];

function storageFaults(what: string, uri: string, job: Job, argument: string): Verdicts {
  const scheme = schemeOf(uri);
  if (scheme === undefined && isUnknown(uri)) return notKnownYet(`The storage of ${what}`);
  if (scheme === undefined || scheme === "file") {
    return {
      message: `${uri}, where ${what} would be, is on each pod's own disk, and is lost with the pod.`,
      fix: `Set ${argument} to shared storage, such as s3a:// or hdfs://.`,
    };
  }
  return (
    job.image === flinkOf(job.versions).image &&
    !BUILT_IN_SCHEMES.includes(scheme) && {
      message: `The official image has no file system for ${scheme}://, where ${what} would be. The job would fail at start.`,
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
        message: `${option} is ${folder}, which is on each machine's own disk, so a job that moves loses its state.`,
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
        "High availability is off, so a new JobManager would not find the last checkpoint, and would read old rows again.",
      fix: `Remove ${nameIn(configuration, FLINK.highAvailability)}.`,
      option: nameIn(configuration, FLINK.highAvailability),
    },
    read(configuration, FLINK.checkpointStorage)?.toLowerCase() === "jobmanager" && {
      message: "Checkpoints are kept in the JobManager's memory, which holds a few megabytes of state.",
      fix: `Remove ${nameIn(configuration, FLINK.checkpointStorage)}.`,
      option: nameIn(configuration, FLINK.checkpointStorage),
    },
  ];
}

function intervalOf(job: Job): number {
  return read(job.configuration, FLINK.checkpointInterval) ?? 0;
}

const INTERVAL = FLINK.checkpointInterval.spellings[0];

/** Whether a script leaves this setting to its deployment. */
function isOpen(job: Job, key: Key): boolean {
  return job.scripted && textOf(job.configuration, key) === undefined;
}

function checkpointingFaults(job: Job): Verdicts {
  const batch = read(job.configuration, FLINK.runtimeMode) === "BATCH";
  if (!job.scripted && batch !== job.batch) {
    return {
      message: `execution.runtime-mode contradicts the job's mode, which decides whether it takes checkpoints, and whether it is run again when it ends.`,
      fix: `Remove execution.runtime-mode, and set mode to "${batch ? "batch" : "streaming"}" if that is meant.`,
    };
  }
  const sinks = checkpointedSinks(job);
  const system = mayStreamIntoHudi(job) ? "Hudi" : mayStream(job) && sinks[0]?.system;
  if (!system) return false;
  if (isOpen(job, FLINK.checkpointInterval)) return notSet(job, FLINK.checkpointInterval, "60 s");
  const interval = read(job.configuration, FLINK.checkpointInterval);
  // Flink takes no checkpoints at a shorter interval.
  return (
    interval !== undefined &&
    interval < 10 && {
      message: `The checkpoint interval is ${formatDuration(interval)}, so Flink takes none. ${system} gets its rows at checkpoints, and none would ever appear.`,
      fix: worded(job, 'Set checkpoint.interval, for instance to "60 s".', `SET '${INTERVAL}' = '60 s';`),
      option: INTERVAL,
    }
  );
}

export const CHECKPOINT_RULES: readonly Rule[] = [
  {
    id: "job/checkpointing",
    level: "locked",
    summary: "A streaming job that writes Hudi, Doris or batched Redis takes checkpoints.",
    reason: "These sinks commit at checkpoints. Without any, the job runs and no row ever appears.",
    fix: "Set a checkpoint interval, such as 60 s.",
    job: checkpointingFaults,
  },
  {
    id: "job/checkpoint-timeout",
    level: "error",
    summary: "The checkpoint timeout is longer than the interval.",
    reason:
      "A checkpoint behind a backlog takes longer than the interval. If it then times out, Hudi commits nothing and the backlog grows.",
    fix: "Raise the checkpoint timeout above the interval.",
    job(job) {
      const open = [FLINK.checkpointInterval, FLINK.checkpointTimeout].find((key) => isOpen(job, key));
      if (open) return mayStream(job) && notSet(job, open, open === FLINK.checkpointTimeout ? "30 min" : "60 s");
      const timeout = read(job.configuration, FLINK.checkpointTimeout);
      const option = FLINK.checkpointTimeout.spellings[0];
      return (
        timeout !== undefined &&
        timeout <= intervalOf(job) && {
          message: `Checkpoints come every ${formatDuration(intervalOf(job))} and time out after ${formatDuration(timeout)}. Under load they would fail, and nothing would be committed.`,
          fix: worded(
            job,
            "Raise checkpoint.timeout above checkpoint.interval.",
            `Raise '${option}' above '${INTERVAL}'.`,
          ),
          option,
        }
      );
    },
  },
  {
    id: "job/checkpoint-duration",
    level: "error",
    summary: "The checkpoint interval is longer than a checkpoint takes.",
    reason: "A job that is always taking a checkpoint has no time left for rows.",
    fix: "Measure how long a checkpoint takes, declare it, and keep the interval longer.",
    job(job) {
      const duration = job.expectedCheckpointDuration;
      if (!mayStream(job)) return false;
      if (duration === undefined) {
        const comment = 'State it in a comment, for instance: -- flink-hudi job-facts: checkpointDuration = "20 s"';
        return notEvaluated(
          "It is not known how long a checkpoint takes.",
          worded(job, "Set checkpoint.expectedDuration.", comment),
        );
      }
      if (isOpen(job, FLINK.checkpointInterval)) return notSet(job, FLINK.checkpointInterval, "60 s");
      return (
        intervalOf(job) <= duration && {
          message: `Checkpoints come every ${formatDuration(intervalOf(job))} and take ${formatDuration(duration)}, which leaves the job no time for rows.`,
          fix: worded(
            job,
            "Raise checkpoint.interval above checkpoint.expectedDuration.",
            `Raise '${INTERVAL}' above ${formatDuration(duration)}.`,
          ),
          option: INTERVAL,
        }
      );
    },
  },
  {
    id: "job/aligned-checkpoints",
    level: "error",
    summary: "A job with a Hudi sink takes no unaligned or concurrent checkpoints.",
    reason:
      "Hudi ties one commit to each checkpoint in turn. Rows in flight, or in a second checkpoint, can be lost on a restart.",
    fix: "Leave unaligned checkpoints off, and concurrent checkpoints at 1.",
    job: ({ configuration, writes }) =>
      writes.length > 0 &&
      [
        read(configuration, FLINK.unaligned) && FLINK.unaligned,
        (read(configuration, FLINK.concurrentCheckpoints) ?? 1) > 1 && FLINK.concurrentCheckpoints,
      ].map(
        (key) =>
          key && {
            message: `${nameIn(configuration, key)} is ${String(read<unknown>(configuration, key))}. Hudi ties one commit to each checkpoint in turn, so rows could be lost on a restart.`,
            fix: `Remove ${nameIn(configuration, key)}.`,
            option: nameIn(configuration, key),
          },
      ),
  },
  {
    id: "job/tolerable-failures",
    level: "warn",
    summary: "A Hudi job tolerates failed checkpoints.",
    reason: "With Flink's default, one slow commit or short storage fault restarts the job, and turns into a backlog.",
    fix: "Let some checkpoints fail, such as 100.",
    job(job) {
      if (!mayStreamIntoHudi(job)) return false;
      if (isOpen(job, FLINK.tolerableFailures)) return notSet(job, FLINK.tolerableFailures, "100");
      return (
        (read(job.configuration, FLINK.tolerableFailures) ?? 1) <= 0 && {
          message: "One failed checkpoint restarts the job, so a short storage fault turns into a backlog.",
          ...restoreSetting(job, FLINK.tolerableFailures, "100"),
        }
      );
    },
  },
  {
    id: "job/retained-checkpoints",
    level: "warn",
    summary: "At least 2 checkpoints are retained.",
    reason: "If the only checkpoint is damaged, the job has no state to go back to.",
    fix: "Retain 2 checkpoints or more.",
    job(job) {
      if (isOpen(job, FLINK.retainedCheckpoints)) return mayStream(job) && notSet(job, FLINK.retainedCheckpoints, "3");
      return (
        read(job.configuration, FLINK.retainedCheckpoints) === 1 && {
          message: "One checkpoint is retained, so there is none to fall back on if it is damaged.",
          ...restoreSetting(job, FLINK.retainedCheckpoints, "3"),
        }
      );
    },
  },
  {
    id: "job/state-backend",
    level: "warn",
    summary: "State is kept in RocksDB, with incremental checkpoints.",
    reason: "State on the heap competes with Hudi's buffers, and a full checkpoint uploads all of it every time.",
    fix: "Use the RocksDB backend with incremental checkpoints.",
    job(job) {
      const backend = readWord(job.configuration, FLINK.stateBackend);
      if (backend !== undefined && !/rocksdb/i.test(backend)) {
        return {
          message: `The state backend is ${backend}, which keeps all state on the heap that rows are buffered in.`,
          ...restoreSetting(job, FLINK.stateBackend, "rocksdb"),
        };
      }
      if (read(job.configuration, FLINK.incremental) === false) {
        return {
          message: "Checkpoints are not incremental, so each one uploads the whole state.",
          ...restoreSetting(job, FLINK.incremental, "true"),
        };
      }
      if (!mayStream(job)) return false;
      if (isOpen(job, FLINK.stateBackend)) return notSet(job, FLINK.stateBackend, "rocksdb");
      return isOpen(job, FLINK.incremental) && notSet(job, FLINK.incremental, "true");
    },
  },
  {
    id: "job/exactly-once",
    level: "warn",
    summary: "Checkpoints are exactly-once.",
    reason: "After a restart in at-least-once mode, rows can be counted or appended twice.",
    fix: "Leave the checkpoint mode at EXACTLY_ONCE.",
    job: ({ configuration }) =>
      read(configuration, FLINK.checkpointMode) === "AT_LEAST_ONCE" && {
        message: "The checkpoint mode is AT_LEAST_ONCE, so a restart can count or append rows twice.",
        fix: "Remove execution.checkpointing.mode.",
        option: "execution.checkpointing.mode",
      },
  },
  {
    id: "job/ttl-covers-updates",
    level: "warn",
    summary: "The state TTL is longer than the declared update window.",
    reason: "An update that comes after its key's state has expired is joined or counted as a new row.",
    fix: "Raise the state TTL above the time for which rows are updated.",
    written({ table, job }) {
      const ttl = read(job.configuration, FLINK.stateTtl);
      if (!ttl) return false;
      const forgets = `${sentenceOf(job)} forgets state after ${formatDuration(ttl)}`;
      if (table.updateWindow === undefined) {
        return notEvaluated(
          `${forgets}, and it is not known how long rows are updated.`,
          argumentFix(table, "updateWindow", '"7 d"'),
        );
      }
      return (
        ttl <= table.updateWindow && {
          message: `${forgets}, and rows are updated for ${formatDuration(table.updateWindow)}. A late update would be joined or counted as a new row.`,
          fix: `Raise ${worded(job, "stateTtl", "'table.exec.state.ttl'")} above the table's updateWindow.`,
          option: "table.exec.state.ttl",
        }
      );
    },
  },
  {
    id: "job/durable-state",
    level: "error",
    summary: "Checkpoints, savepoints, HA data and tables are on shared storage that the image can reach.",
    reason: "State on a pod's own disk is lost with the pod, and the job then starts again from nothing.",
    fix: "Keep checkpoints, savepoints and HA data on shared storage, such as S3 or HDFS, with high availability on.",
    job: durabilityFaults,
    written: ({ table, job }) =>
      !job.scripted &&
      storageFaults("the table", pathOf(table), job, "the table's path, or the platform's warehouseUri,"),
  },
];
