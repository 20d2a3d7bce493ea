/** Jobs as a build of the library renders them, with their tables in local folders. */
import { cpSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import type * as testing from "pulumi-flink-hudi/testing";
import { MIB } from "../../lib/model/options/units";
import { taskManagerMemory, type TaskManagerMemory } from "../../lib/model/workloads/memory";
import { versionPair } from "../../tools/engines";
import { scratch, succeeded } from "../jvm/support/jvm";
import { type Job, runSql } from "../jvm/runtime/support/sql";
import { type Build, current } from "./baseline";

export const POD_MIB = 8192;
/** Flink's own part of a TaskManager's heap, and a JobManager in the same JVM. */
const OTHER_HEAP_MIB = 512;

/** A JVM as in a pod of that size. It undoes the tests' own flags, which spare start-up time and cost throughput. */
export function podJvm(flags = ["-XX:MaxRAMPercentage=75"]): Record<string, string> {
  return { _JAVA_OPTIONS: ["-XX:TieredStopAtLevel=4 -XX:-UseSerialGC", `-XX:MaxRAM=${POD_MIB}m`, ...flags].join(" ") };
}

export interface Load {
  readonly keys: number;
  readonly rows: number;
  readonly round: number;
  /** The SQL of one more column, `part`. */
  readonly part?: string;
  /** Arguments of the HudiSinkTable. */
  readonly table?: object;
  /** Arguments of the FlinkSqlJob. */
  readonly job?: object;
  /** Default: that of the job's own pod. */
  readonly heapMib?: number;
  /** Puts a sink that drops its rows in the table's place. */
  readonly discards?: boolean;
}

type Annotated = { metadata: { annotations: Record<string, string> } };

interface Spec {
  readonly job: { parallelism: number };
  readonly jobManager: { podTemplate: Annotated };
  readonly taskManager: { resource: { memory: string } };
  readonly flinkConfiguration: Record<string, string>;
}

/** Of a deployment's settings, those that say how rows and state are handled, and not where it runs. */
const OF_THE_WORK =
  /^(pipeline\.|table\.|state\.backend|execution\.checkpointing\.(snapshot-compression|incremental)|pekko\.)/;

/** The one job of a program. `tables` is the folder in the warehouse that each run replaces with a local one. */
export async function renderedJob({ home, project }: Build, load: object, tables: string, heapMib?: number) {
  const { renderStack } = createRequire(__filename)(join(home, "dist/cli/testing.js")) as typeof testing;
  const { jobs, manifests } = await renderStack({ project, config: { load: { versions: versionPair(), ...load } } });
  const { job, jobManager, taskManager, flinkConfiguration } = Object.values(jobs)[0]!.deployment
    .spec as unknown as Spec;
  const jobText = jobManager.podTemplate.metadata.annotations["flink-hudi/job.json"]!;
  const memory = taskManagerMemory(Number.parseInt(taskManager.resource.memory) * MIB, {
    versions: versionPair(),
    configuration: flinkConfiguration,
  }) as TaskManagerMemory;
  const heap = heapMib ?? Math.floor(memory.taskHeap / MIB) + OTHER_HEAP_MIB;
  const jvm = podJvm([`-Xms${heap}m -Xmx${heap}m`, flinkConfiguration["env.java.opts.taskmanager"]!]);
  const cluster = (): Record<string, string> => ({
    ...Object.fromEntries(Object.entries(flinkConfiguration).filter(([key]) => OF_THE_WORK.test(key))),
    ...{
      "parallelism.default": String(job.parallelism),
      "taskmanager.numberOfTaskSlots": flinkConfiguration["taskmanager.numberOfTaskSlots"]!,
    },
    ...{ "taskmanager.memory.managed.size": `${memory.managed} b`, "taskmanager.memory.network.max": "256 mb" },
    ...{ "taskmanager.memory.network.min": "256 mb", "state.checkpoints.dir": `file://${scratch("checkpoints")}` },
  });
  const fileFor = (path: string): string => jobText.replaceAll(`s3a://acme/warehouse/${tables}`, `file://${path}`);
  return {
    jvm,
    cluster,
    fileFor,
    /** The first table's options in its CronJob, and that pod's JVM flags. */
    maintenance() {
      const { jobTemplate } = manifests.find(({ kind }) => kind === "CronJob")!.spec as {
        jobTemplate: { spec: { template: Annotated & { spec: { containers: [{ command: string[] }] } } } };
      };
      const { metadata, spec } = jobTemplate.spec.template;
      const file = JSON.parse(metadata.annotations["flink-hudi/maintenance.json"]!) as {
        tables: [{ options: Record<string, string> }];
      };
      return {
        options: file.tables[0].options,
        flags: spec.containers[0].command.filter((word) => word.startsWith("-X")),
      };
    },
    /** Runs the job to the end of its rows. */
    async write(path: string, settings: Record<string, string> = {}, beside: string[] = []): Promise<void> {
      const { statements, inserts } = JSON.parse(fileFor(path)) as Job;
      const set = `EXECUTE STATEMENT SET BEGIN ${inserts.join(";\n")}; END`;
      const jar = join(home, "runtime/flink-hudi-runtime.jar");
      succeeded(
        await runSql(
          { statements: [...statements, set], inserts: [] },
          { ...cluster(), ...settings },
          jvm,
          jar,
          beside,
        ),
      );
    },
  };
}

export function rendered(load: Load, build = current("upserts")): ReturnType<typeof renderedJob> {
  return renderedJob(build, load, "lake/target", load.heapMib);
}

export function copyOf(path: string): string {
  const copy = scratch("table");
  cpSync(path, copy, { recursive: true, preserveTimestamps: true });
  return copy;
}
