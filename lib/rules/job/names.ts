import { subjectOf } from "../../model/arguments/declared";
import type { Stack } from "../../model/stack";
import type { CronJob } from "../../model/workloads/cron-job";
import type { Job } from "../../model/workloads/job";
import type { Rule, Verdicts } from "../engine/rule";

function nameFaults(workload: Job | CronJob, stack: Stack, pattern: RegExp, longest: number, shape: string): Verdicts {
  const name = workload.objectName;
  const fix = "Set deploymentName, or rename the component.";
  return [
    (!pattern.test(name) || name.length > longest) && {
      message: `Kubernetes or the Flink operator would refuse the name "${name}". It takes at most ${longest} characters: ${shape}.`,
      fix,
    },
    stack.sharingName(workload).map((other) => ({
      message: `${subjectOf(other)} is also named "${name}" in the namespace ${workload.namespace}, ${other.cluster === workload.cluster ? "so each would overwrite the other" : "and although it is on another cluster, the two would share one state folder"}.`,
      fix,
    })),
  ];
}

export const JOB_NAME_RULES: readonly Rule[] = [
  {
    id: "job/name",
    level: "locked",
    summary: "A job's or CronJob's name is valid in Kubernetes, and unique in its namespace.",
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
];
