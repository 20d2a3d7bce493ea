import { jobManagerMemory, taskManagerMemory } from "../../../lib/model/workloads/memory";
import { MIB } from "../../../lib/model/options/units";

const under = (configuration) => ({ configuration, versions: { flink: "1.20", hudi: "1.2" } });

// What Flink 1.20.0 computes for these process sizes.
test.each([
  [1024, {}, [201326592, 241591914, 67108864, 26843542]],
  [2048, {}, [214748368, 665719939, 166429984, 563714445]],
  [4096, {}, [429496736, 1438814063, 359703515, 1530082070]],
  [4096, { "taskmanager.memory.managed.fraction": "0.1" }, [429496736, 359703515, 359703515, 2609192618]],
  [16384, {}, [1073741824, 6335076856, 1583769214, 7650410378]],
])("a TaskManager of %d MiB with %j", (size, options, [overhead, managed, network, taskHeap]) => {
  expect(taskManagerMemory(size * MIB, under(options))).toEqual({ overhead, managed, network, taskHeap });
});

test("a stated task heap leaves the network the remainder", () => {
  const options = { "taskmanager.memory.task.heap.size": "1g" };
  expect(taskManagerMemory(4096 * MIB, under(options))).toMatchObject({ taskHeap: 2 ** 30, network: 816043761 });
  expect(
    taskManagerMemory(4096 * MIB, under({ ...options, "taskmanager.memory.network.max": "500m" })).fault,
  ).toContain("above its maximum of 500 MiB");
});

test("a JobManager's heap is what the other parts leave", () => {
  expect(jobManagerMemory(1600 * MIB, under({}))).toEqual({ overhead: 192 * MIB, heap: 1024 * MIB });
  expect(jobManagerMemory(1600 * MIB, under({ "jobmanager.memory.heap.size": "1100m" })).fault).toContain(
    "below its minimum",
  );
});
