import { FLINK } from "../../model/options/flink-keys";
import { type Key, nameIn, read, textOf } from "../../model/options/options";
import { formatDuration } from "../../model/options/units";
import { readWord } from "../../model/options/words";
import type { Job } from "../../model/workloads/job";
import { notEvaluated, type Rule, type Verdicts } from "../engine/rule";
import { checkpointedSinks } from "../support/checkpointed-sinks";
import { notSet, settingFix, worded } from "../support/wording";
import { mayStream, mayStreamIntoHudi } from "../support/writes";
import { flinkSetting } from "../../model/versions/engine-keys";

function intervalOf(job: Job): number {
  return read(job.configuration, FLINK.checkpointInterval) ?? 0;
}

const INTERVAL = FLINK.checkpointInterval.spellings[0];

/** Whether a script does not set this, so that the cluster's configuration decides it. */
function isOpen(job: Job, key: Key): boolean {
  return job.scripted && textOf(job.configuration, key) === undefined;
}

function checkpointingFaults(job: Job): Verdicts {
  const batch = read(job.configuration, FLINK.runtimeMode) === "BATCH";
  if (!job.scripted && batch !== job.batch) {
    return {
      message: `execution.runtime-mode contradicts the job's mode argument, which decides whether the job takes checkpoints, and whether it is run again when it ends.`,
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
      message: `The checkpoint interval is ${formatDuration(interval)}, so Flink takes none. ${system} commits only at checkpoints, so no row would ever appear.`,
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
    fix: "Set checkpoint.expectedDuration to the measured time, and keep the interval longer.",
    job(job) {
      const duration = job.expectedCheckpointDuration;
      if (!mayStream(job)) return false;
      if (duration === undefined) {
        const comment =
          'Add a comment to the script, for instance: -- flink-hudi job-facts: checkpointDuration = "20 s"';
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
    job: ({ configuration, versions, writes }) =>
      writes.length > 0 &&
      [
        read(configuration, FLINK.unaligned) && FLINK.unaligned,
        flinkSetting({ configuration, versions }, FLINK.concurrentCheckpoints) > 1 && FLINK.concurrentCheckpoints,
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
    fix: "Set execution.checkpointing.tolerable-failed-checkpoints, for instance to 100.",
    job(job) {
      if (!mayStreamIntoHudi(job)) return false;
      if (isOpen(job, FLINK.tolerableFailures)) return notSet(job, FLINK.tolerableFailures, "100");
      return (
        (read(job.configuration, FLINK.tolerableFailures) ?? 1) <= 0 && {
          message:
            "The job tolerates no failed checkpoint and restarts at the first, so a short storage fault turns into a backlog.",
          ...settingFix(job, FLINK.tolerableFailures, "100"),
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
          ...settingFix(job, FLINK.retainedCheckpoints, "3"),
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
          message: `The state backend is ${backend}, which keeps all state on the heap, where it competes with the buffers for rows.`,
          ...settingFix(job, FLINK.stateBackend, "rocksdb"),
        };
      }
      if (read(job.configuration, FLINK.incremental) === false) {
        return {
          message: "Checkpoints are not incremental, so each one uploads the whole state.",
          ...settingFix(job, FLINK.incremental, "true"),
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
];
