import { subjectOf } from "../../model/arguments/declared";
import { FLINK } from "../../model/options/flink-keys";
import { HUDI } from "../../model/hudi/keys";
import { type HudiTable, isUpserted } from "../../model/hudi/table";
import type { Job } from "../../model/workloads/job";
import { type MemoryFault, jobManagerMemory, taskManagerMemory } from "../../model/workloads/memory";
import { read } from "../../model/options/options";
import { TASK_MANAGER_CORES } from "../../model/script/script-job";
import { formatSize, MIB } from "../../model/options/units";
import { buffersMb, HEADROOM, reservedMb, writeMemoryMb } from "../../model/hudi/write-memory";
import type { Rule, Verdicts } from "../engine/rule";
import { worded } from "../support/wording";
import { notSet, optionName } from "../support/wording";

const PROCESSES = [
  { name: "TaskManager", argument: "taskManager", size: FLINK.tmProcessSize, split: taskManagerMemory },
  { name: "JobManager", argument: "jobManager", size: FLINK.jmProcessSize, split: jobManagerMemory },
] as const;

function splitFaults(job: Job, { name, argument, size, split }: (typeof PROCESSES)[number]): Verdicts {
  const keys = `${name.toLowerCase()}.memory`;
  if (job.scripted && read(job.configuration, size) === undefined) {
    return Object.keys(job.configuration).some((key) => key.startsWith(keys)) && notSet(job, size, "4 gb");
  }
  const { memory } = job[argument];
  const parts: object | MemoryFault = split(memory, job);
  return (
    "fault" in parts && {
      message: `Flink cannot lay out the ${name}'s ${formatSize(memory)} of memory: ${parts.fault}. It would not start.`,
      fix: worded(
        job,
        `Raise ${argument}.memory, or change the ${keys} keys in flinkConfiguration.`,
        `Raise '${size.spellings[0]}', or change the other ${keys} keys.`,
      ),
      option: size.spellings[0],
    }
  );
}

/** A script that does not set its slots or its parallelism is checked with 1, which needs the least memory. */
function heapFaults(job: Job, tables: readonly HudiTable[]): Verdicts {
  const { memory, slots } = job.taskManager;
  if (tables.length === 0) return false;
  if (job.scripted && read(job.configuration, FLINK.tmProcessSize) === undefined) {
    return notSet(job, FLINK.tmProcessSize, "4 gb");
  }
  const split = taskManagerMemory(memory, job);
  const needed = buffersMb(tables, { parallelism: job.parallelism, slots }) * MIB * HEADROOM;
  return (
    "taskHeap" in split &&
    split.taskHeap < needed && {
      message: `A TaskManager of ${formatSize(memory)} has ${formatSize(split.taskHeap)} of task heap, and Hudi's buffers in its ${slots} slots need ${formatSize(needed)}. It would run out of memory on a backlog.`,
      fix: worded(
        job,
        'Raise taskManager.memory or leave it out, lower taskManager.slots, or lower options["write.task.max.size"].',
        "Raise 'taskmanager.memory.process.size', or lower 'taskmanager.numberOfTaskSlots' or 'write.task.max.size'.",
      ),
      option: FLINK.tmProcessSize.spellings[0],
    }
  );
}

function bufferFaults(table: HudiTable): Verdicts {
  return (
    isUpserted(table) &&
    writeMemoryMb(table) <= reservedMb(table) && {
      message: `write.task.max.size of ${subjectOf(table)} is ${writeMemoryMb(table)} MB, and Hudi sets ${reservedMb(table)} MB of it aside for merging. With no buffer left, the job would fail at start.`,
      fix: `Raise ${optionName(table, HUDI.writeMemoryMb)} above ${reservedMb(table)}.`,
      option: HUDI.writeMemoryMb.spellings[0],
    }
  );
}

export const RESOURCE_RULES: readonly Rule[] = [
  {
    id: "job/slots-per-core",
    level: "warn",
    summary: "A TaskManager has 1, 2, 3 or 4 slots for each core, or fewer that write a Hudi table for each core.",
    reason: "With fewer slots cores stand idle, and with more, or an uneven number, tasks starve each other.",
    fix: "Change its slots or its CPU.",
    job(job) {
      const { slots, cpu } = job.taskManager;
      if (job.scripted && read(job.configuration, FLINK.slots) === undefined) return false;
      if (job.scripted && !((read(job.configuration, TASK_MANAGER_CORES) ?? 0) > 0)) {
        return notSet(job, TASK_MANAGER_CORES, String(slots));
      }
      // A slot holds the tasks of all the job's INSERTs.
      if (slots < cpu && slots * job.writes.length >= cpu) return false;
      return (
        ![1, 2, 3, 4].some((factor) => Math.abs(cpu * factor - slots) < 1e-9) && {
          message: `A TaskManager has ${slots} slots on ${cpu} cores, so ${slots < cpu ? "cores stand idle" : "slots compete unevenly for them"}.`,
          fix: worded(
            job,
            "Set taskManager.slots to 1, 2, 3 or 4 times taskManager.cpu.",
            "Set 'taskmanager.numberOfTaskSlots' to 1, 2, 3 or 4 times the cores.",
          ),
          option: FLINK.slots.spellings[0],
        }
      );
    },
  },
  {
    id: "job/memory-model",
    level: "locked",
    summary: "The memory parts of the TaskManager and the JobManager fit their process sizes.",
    reason: "Otherwise Flink refuses to start the process.",
    fix: "Raise the process's memory, or set fewer of its parts.",
    job: (job) => PROCESSES.map((process) => splitFaults(job, process)),
  },
  {
    id: "job/write-memory",
    level: "error",
    summary:
      "The task heap holds every Hudi write buffer with 20% to spare, and write.task.max.size leaves room for a buffer.",
    reason:
      "Write tasks fill their buffers on a backlog, so a job that ran for weeks runs out of memory just when it has to catch up.",
    fix: "Raise the TaskManager's memory, or lower its slots or write.task.max.size. Keep that size above the merge memory plus 100 MB.",
    table: (table) => table.file !== undefined && bufferFaults(table),
    job(job) {
      const tables = job.writes.map(({ table }) => table).filter(isUpserted);
      return [heapFaults(job, tables), !job.scripted && tables.map(bufferFaults)];
    },
  },
];
