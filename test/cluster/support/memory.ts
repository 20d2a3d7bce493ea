/** The local cluster enforces a JVM's limits, and not a pod's. This holds each pod of a namespace's one job to its own. */
import { readdirSync, readFileSync } from "node:fs";
import { GIB, toBytes } from "../../../lib/model/options/units";
import { kubernetes } from "../local";

/** The most resident memory that the JVM with this main class has had. */
function peakOf(namespace: string, main: string): number {
  const read = (pid: string, name: string) => readFileSync(`/proc/${pid}/${name}`, "utf8");
  const isOwn = (pid: string) => {
    try {
      return (
        read(pid, "comm") === "java\n" &&
        read(pid, "cmdline").includes(main) &&
        read(pid, "environ").includes(`POD_NAMESPACE=${namespace}`)
      );
    } catch {
      return false;
    }
  };
  return 1024 * Number(/VmHWM:\s*(\d+)/.exec(read(readdirSync("/proc").find(isOwn)!, "status"))![1]);
}

export async function expectWithinMemory(namespace: string, title: string): Promise<void> {
  for (const [component, main] of [
    ["jobmanager", "ClusterEntrypoint"],
    ["taskmanager", "TaskExecutorRunner"],
  ] as const) {
    const [pod] = await kubernetes.list("Pod", namespace, `component=${component}`);
    const { containers } = pod!.spec as { containers: [{ resources: { limits: { memory: string } } }] };
    const [peak, limit] = [peakOf(namespace, main), toBytes(containers[0].resources.limits.memory)!];
    process.stdout.write(`${title}, ${component}: ${(peak / GIB).toFixed(2)} of ${limit / GIB} GiB\n`);
    expect(peak).toBeLessThan(limit);
  }
}
