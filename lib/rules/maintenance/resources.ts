import { subjectOf } from "../../model/arguments/declared";
import { bucketsOf, needsCompaction } from "../../model/hudi/table";
import { formatSize, GIB } from "../../model/options/units";
import { isForDevelopment } from "../../model/platform/platform";
import { coresFor } from "../../model/workloads/cron-job";
import type { Rule } from "../engine/rule";

export const MAINTENANCE_RESOURCE_RULES: readonly Rule[] = [
  {
    id: "maintenance/cpu-memory-ratio",
    level: "error",
    summary: "A maintenance pod has 4 to 8 GiB for each core.",
    reason: "Each core merges a whole file group in memory: less runs out, and more is never used.",
    fix: "Change resources.memory or resources.cpu.",
    cronJob({ resources: { cpu, memory } }) {
      // Memory is rounded up to whole MiB, so the upper bound allows for that.
      const [least, most] = [cpu * 4 * GIB, cpu * 8 * GIB + 2 ** 20 - 1];
      return (
        (memory < least || memory > most) && {
          message: `The pod has ${formatSize(memory)} for ${cpu} cores. ${memory < least ? "Each core merges a whole file group, and would run out of memory" : "The cores cannot use that much"}.`,
          fix: `Set resources.memory between ${formatSize(least)} and ${formatSize(cpu * 8 * GIB)}, or change resources.cpu.`,
        }
      );
    },
  },
  {
    id: "maintenance/cores",
    level: "warn",
    summary:
      "A maintenance pod has a core for each bucket of a partition, up to 8, unless its tables' plans are known to need fewer. Spark's executors count together.",
    reason: "Each core compacts one bucket at a time, so with fewer a run can outlast its schedule.",
    fix: "Leave the pod's resources out, or state the tables' sizes in their facts.",
    maintained({ table, cronJob }) {
      const { tables, tableTimeout, executors = 1, resources, platform } = cronJob;
      const useful = needsCompaction(table) ? Math.ceil((bucketsOf(table) ?? 0) / executors) : 0;
      if (useful <= Math.max(1, resources.cpu) || isForDevelopment(platform)) return false;
      const wanted = Math.min(useful, coresFor(tables.filter(needsCompaction), tableTimeout, executors));
      return (
        wanted > Math.max(1, resources.cpu) && {
          message: `${executors > 1 ? `The ${executors} executors have` : "The pod has"} ${resources.cpu * executors} cores, and ${subjectOf(table)} has ${bucketsOf(table)} buckets, which would wait for each other.`,
          fix: `Set resources.cpu to ${wanted}, or leave resources out. If the tables are small, say so in facts.rows.`,
        }
      );
    },
  },
];
