import fc from "fast-check";
import { jobManagerMemory, taskManagerMemory } from "../../../lib/model/workloads/memory";
import { MIB } from "../../../lib/model/options/units";
import { FLINK_VERSIONS, pairOf } from "../../../tools/engines";
import { askFlink, SEED } from "./probe";

const CASES = 4000;

/** Mostly whole MiB as people write them, and sometimes an odd number of bytes. */
const size = (min, max) =>
  fc.oneof(
    { weight: 4, arbitrary: fc.integer({ min, max }).map((mib) => `${mib}m`) },
    { weight: 1, arbitrary: fc.bigInt(BigInt(min * MIB), BigInt(max * MIB)).map(String) },
  );
const fraction = (max) =>
  fc.oneof(
    { weight: 8, arbitrary: fc.integer({ min: 0, max: max * 100 }).map((percent) => String(percent / 100)) },
    { weight: 8, arbitrary: fc.integer({ min: 0, max: max * 1e9 }).map((parts) => String(parts / 1e9)) },
    { weight: 1, arbitrary: fc.constantFrom("0.99", "0.999999999", "0.25", "1e-3") },
  );

const jvm = (process) => ({
  [`${process}.memory.flink.size`]: size(500, 8000),
  [`${process}.memory.jvm-metaspace.size`]: size(0, 600),
  [`${process}.memory.jvm-overhead.min`]: size(0, 1200),
  [`${process}.memory.jvm-overhead.max`]: size(100, 16_000),
  [`${process}.memory.jvm-overhead.fraction`]: fraction(0.4),
});

const PROCESSES = {
  taskmanager: {
    split: taskManagerMemory,
    keys: {
      ...jvm("taskmanager"),
      "taskmanager.memory.task.heap.size": size(0, 4000),
      "taskmanager.memory.task.off-heap.size": size(0, 500),
      "taskmanager.memory.framework.heap.size": size(0, 500),
      "taskmanager.memory.framework.off-heap.size": size(0, 500),
      "taskmanager.memory.managed.size": size(0, 3000),
      "taskmanager.memory.managed.fraction": fraction(0.8),
      "taskmanager.memory.network.min": size(0, 800),
      "taskmanager.memory.network.max": size(30, 4000),
      "taskmanager.memory.network.fraction": fraction(0.6),
      "taskmanager.network.memory.max": size(30, 4000),
      "taskmanager.network.numberOfBuffers": fc.integer({ min: 0, max: 20_000 }).map(String),
      "taskmanager.memory.segment-size": fc.constantFrom("4kb", "64kb", "1m", "2kb", "48kb"),
    },
  },
  jobmanager: {
    split: jobManagerMemory,
    keys: {
      ...jvm("jobmanager"),
      "jobmanager.memory.heap.size": size(0, 6000),
      "jobmanager.memory.off-heap.size": size(0, 1000),
    },
  },
};

function settingsOf(ask) {
  const sometimes = Object.entries(PROCESSES[ask].keys).map(([key, value]) => [
    key,
    fc.oneof({ weight: 3, arbitrary: fc.constant(undefined) }, { weight: 1, arbitrary: value }),
  ]);
  const memory = fc.oneof(fc.integer({ min: 400, max: 9000 }), fc.integer({ min: 400, max: 131_072 }));
  const drawn = fc.sample(fc.tuple(memory, fc.record(Object.fromEntries(sometimes))), {
    seed: SEED,
    numRuns: CASES,
    unbiased: true,
  });
  return drawn.map(([mib, settings]) => {
    const stated = Object.entries(settings).filter(([, value]) => value !== undefined);
    return { ask, mib, options: { ...Object.fromEntries(stated), [`${ask}.memory.process.size`]: `${mib}m` } };
  });
}

test.each(FLINK_VERSIONS)(
  "memory is divided to the byte as Flink %s divides it, or refused as it is",
  async (flink) => {
    const questions = Object.keys(PROCESSES).flatMap(settingsOf);
    const answers = await askFlink(flink, questions);

    for (const [index, { ask, mib, options }] of questions.entries()) {
      const [ours, flinks] = [
        PROCESSES[ask].split(mib * MIB, { configuration: options, versions: pairOf(flink) }),
        answers[index],
      ];
      if (!("fault" in ours && flinks.refused)) expect({ options, split: ours }).toEqual({ options, split: flinks });
    }
    // Both outcomes are common, for both processes.
    for (const ofOneProcess of [answers.slice(0, CASES), answers.slice(CASES)]) {
      const refusals = ofOneProcess.filter(({ refused }) => refused).length;
      expect(Math.min(refusals, CASES - refusals)).toBeGreaterThan(CASES / 5);
    }
  },
);
