import { subjectOf } from "../../model/arguments/declared";
import { HUDI } from "../../model/hudi/keys";
import { FLINK } from "../../model/options/flink-keys";
import { nameIn, read } from "../../model/options/options";
import { knownParallelism } from "../../model/workloads/job";
import { highestParallelism, MOST_SUBTASKS, statedMaxParallelism } from "../../model/workloads/max-parallelism";
import type { Rule } from "../engine/rule";
import { notSet, optionName, worded } from "../support/wording";
import { flinkSetting } from "../../model/versions/engine-keys";

export const PARALLELISM_RULES: readonly Rule[] = [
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
        message: `The max parallelism is ${stated}. It must be between ${highest}, the highest parallelism of any of the job's operators, and ${MOST_SUBTASKS}, or the job fails at start.`,
        fix: `Set ${worded(job, "maxParallelism", option)} within that range, or leave it out.`,
        option,
      };
    },
  },
  {
    id: "job/autoscaler",
    level: "error",
    summary: "The autoscaler does not rescale a Hudi writer.",
    reason: "It changes the parallelism of Hudi's write tasks without telling their coordinator, which loses rows.",
    fix: "Turn it off, or set job.autoscaler.scaling.enabled to false for advice only.",
    job: ({ configuration, versions, writes }) =>
      writes.length > 0 &&
      read(configuration, FLINK.autoscaler) &&
      flinkSetting({ configuration, versions }, FLINK.autoscalerScales) && {
        message:
          "The autoscaler would change the parallelism of Hudi's write tasks without telling their coordinator, which is known to lose rows.",
        fix: `Remove ${nameIn(configuration, FLINK.autoscaler)}, or set job.autoscaler.scaling.enabled to false for advice only.`,
        option: nameIn(configuration, FLINK.autoscaler),
      },
  },
];
