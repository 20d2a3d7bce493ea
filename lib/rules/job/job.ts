import type { CronJob } from "../../model/workloads/cron-job";
import { subjectOf } from "../../model/arguments/declared";
import { FLINK } from "../../model/options/flink-keys";
import { HUDI } from "../../model/hudi/keys";
import { type Job, knownParallelism } from "../../model/workloads/job";
import { highestParallelism, MOST_SUBTASKS, statedMaxParallelism } from "../../model/workloads/max-parallelism";
import { nameIn, read } from "../../model/options/options";
import type { Stack } from "../../model/stack";
import { fetchedSetsOf } from "../../model/workloads/jars";
import { type Rule, type Verdicts, worded } from "../engine/rule";
import { notSet, optionName } from "../support/wording";
import { mayStream } from "../support/writes";

function nameFaults(workload: Job | CronJob, stack: Stack, pattern: RegExp, longest: number, shape: string): Verdicts {
  const name = workload.objectName;
  const fix = "Set deploymentName, or rename the component.";
  return [
    (!pattern.test(name) || name.length > longest) && {
      message: `The cluster refuses the name "${name}". It takes at most ${longest} characters: ${shape}.`,
      fix,
    },
    stack.sharingName(workload).map((other) => ({
      message: `${subjectOf(other)} is also named "${name}" in the namespace ${workload.namespace}, ${other.cluster === workload.cluster ? "so each would overwrite the other" : "and though on another cluster has the same state folder"}.`,
      fix,
    })),
  ];
}

export const JOB_RULES: readonly Rule[] = [
  {
    id: "job/name",
    level: "locked",
    summary: "A workload's name is one that the cluster accepts, and is unique in its namespace.",
    reason:
      "The operator derives the names of Services and pods from it, and two workloads of one name overwrite each other.",
    fix: "Use at most 45 lower-case letters, digits and hyphens (52 for a CronJob), once in each namespace.",
    job: (job, stack) =>
      !job.scripted &&
      nameFaults(
        job,
        stack,
        /^[a-z]([-a-z0-9]*[a-z0-9])?$/,
        45,
        "a lower-case letter, then lower-case letters, digits and inner hyphens",
      ),
    cronJob: (cronJob, stack) =>
      nameFaults(
        cronJob,
        stack,
        /^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$/,
        52,
        "lower-case letters, digits, inner hyphens and dots",
      ),
  },
  {
    id: "job/write-tasks",
    level: "warn",
    summary: "write.tasks is a multiple of the source parallelism.",
    reason: "Otherwise some slots run one write task more than others, and hold up every checkpoint.",
    fix: "Leave write.tasks out, or make it a multiple of the parallelism.",
    written({ table, job }) {
      const tasks = read(table.options, HUDI.writeTasks);
      if (tasks === undefined) return false;
      const [parallelism, option] = [knownParallelism(job), "write.tasks"];
      if (parallelism === undefined) return { ...notSet(job, FLINK.parallelism, String(tasks)), option };
      return (
        tasks % parallelism !== 0 && {
          message: `write.tasks is ${tasks} and the parallelism of ${subjectOf(job)} is ${parallelism}, so some slots do more work than others.`,
          fix: `Remove ${optionName(table, option)}, or make it a multiple of the parallelism.`,
          option,
        }
      );
    },
  },
  {
    id: "job/mini-batch",
    level: "locked",
    summary: "Mini-batch has a size and a latency, and two-phase aggregation has mini-batch.",
    reason:
      "Flink refuses mini-batch without both bounds, and silently ignores two-phase aggregation without mini-batch.",
    fix: "Set table.exec.mini-batch.enabled, .size and .allow-latency together.",
    job(job) {
      const { configuration } = job;
      if (read(configuration, FLINK.runtimeMode) === "BATCH") return false;
      if (!read(configuration, FLINK.miniBatch)) {
        return (
          read(configuration, FLINK.aggregatePhases) === "TWO_PHASE" && {
            message: "Two-phase aggregation is asked for, and Flink applies it only with mini-batch, which is not on.",
            fix: `Set table.exec.mini-batch.enabled, .size and .allow-latency${worded(job, " in flinkConfiguration", "")}.`,
            option: FLINK.aggregatePhases.spellings[0],
          }
        );
      }
      const bounds = [
        [FLINK.miniBatchSize, "5000"],
        [FLINK.miniBatchLatency, "5 s"],
      ] as const;
      return bounds
        .filter(([key]) => (read(configuration, key) ?? 0) <= 0)
        .map(([{ spellings }, example]) => ({
          message: `Mini-batch is on, and ${spellings[0]} is not above zero. The job would fail at start.`,
          fix: worded(job, `Set flinkConfiguration["${spellings[0]}"].`, `SET '${spellings[0]}' = '${example}';`),
          option: FLINK.miniBatch.spellings[0],
        }));
    },
  },
  {
    id: "job/legacy-cast",
    level: "warn",
    summary: "Legacy cast behaviour is off.",
    reason: "With legacy casts, a value that cannot be cast silently becomes NULL.",
    fix: "Leave legacy casts off, and write TRY_CAST where NULL is wanted.",
    job: ({ configuration }) =>
      read(configuration, FLINK.legacyCast) === "ENABLED" && {
        message: "Legacy casts are on, so a value that cannot be cast silently becomes NULL.",
        fix: "Remove table.exec.legacy-cast-behaviour, and write TRY_CAST where NULL is wanted.",
        option: FLINK.legacyCast.spellings[0],
      },
  },
  {
    id: "job/max-parallelism",
    level: "locked",
    summary: "A stated max parallelism is at least the parallelism of every operator, and at most 32,768.",
    reason: "Flink refuses the job as it starts.",
    fix: "Raise maxParallelism, or pipeline.max-parallelism in a script, or leave it out.",
    job(job) {
      const [stated, highest] = [statedMaxParallelism(job), highestParallelism(job)];
      if (stated === undefined || (stated >= highest && stated <= MOST_SUBTASKS)) return false;
      const option = nameIn(job.configuration, FLINK.maxParallelism);
      return {
        message: `The max parallelism is ${stated}. Flink needs one from ${highest}, the parallelism of the job's widest operator, up to ${MOST_SUBTASKS}.`,
        fix: `Set ${worded(job, "maxParallelism", option)} within that range, or leave it out.`,
        option,
      };
    },
  },
  {
    id: "job/autoscaler",
    level: "error",
    summary: "The autoscaler does not rescale a Hudi writer.",
    reason:
      "The autoscaler changes the parallelism of Hudi's write tasks behind their coordinator's back, which loses rows.",
    fix: "Turn the autoscaler off, or let it only advise.",
    job: ({ configuration, writes }) =>
      writes.length > 0 &&
      read(configuration, FLINK.autoscaler) &&
      (read(configuration, FLINK.autoscalerScales) ?? true) && {
        message:
          "The autoscaler would change the parallelism of Hudi's write tasks behind its back, which is known to lose rows.",
        fix: `Remove ${nameIn(configuration, FLINK.autoscaler)}, or set job.autoscaler.scaling.enabled to false for advice only.`,
        option: nameIn(configuration, FLINK.autoscaler),
      },
  },
  {
    id: "job/baked-image",
    level: "warn",
    summary: "Pods take their jars from the image.",
    reason: "A pod that fetches its jars starts slowly, and not at all while the repository is down.",
    fix: "For production, build the package's runtime/Dockerfile and set the platform's image.",
    platform: ({ bakedJars }) =>
      !bakedJars.includes("flink") && {
        message:
          "Every pod fetches its jars from a Maven repository as it starts, so a failover is slow, and fails while the repository is down.",
        fix: "For production, build the package's runtime/Dockerfile, set image, and leave maven out.",
      },
    job(job) {
      const sets = job.platform.bakedJars.includes("flink") ? fetchedSetsOf(job) : [];
      return (
        mayStream(job) &&
        sets.length > 0 && {
          message: `The image lacks the jars for ${sets.join(" and ")}, so every pod fetches them as it starts, and a failover fails while the repository is down.`,
          fix: `Build the image with --build-arg JARS="${[...job.platform.bakedJars, ...sets].join(" ")}", and list the same in the platform's bakedJars.`,
        }
      );
    },
  },
];
