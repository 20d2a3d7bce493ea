/** Hudi tables in local folders, written with the DDL that the library renders. */
import { cpSync } from "node:fs";
import { join } from "node:path";
import { renderStack } from "pulumi-flink-hudi/testing";
import { versionPair } from "../../tools/engines";
import { scratch, succeeded } from "../jvm/support/jvm";
import { type Job, runSql } from "../jvm/runtime/support/sql";

export const POD_MIB = 8192;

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
}

const RENDERED_PATH = "s3a://acme/warehouse/lake/target";

export async function rendered(load: Load) {
  const config = { load: { versions: versionPair(), ...load } };
  const { jobs, manifests } = await renderStack({ project: join(__dirname, "programs/upserts"), config });
  type Annotated = { metadata: { annotations: Record<string, string> } };
  const { jobManager } = jobs.upserts!.deployment.spec as { jobManager: { podTemplate: Annotated } };
  const { jobTemplate } = manifests.find(({ kind }) => kind === "CronJob")!.spec as {
    jobTemplate: { spec: { template: Annotated & { spec: { containers: [{ command: string[] }] } } } };
  };
  const jobText = jobManager.podTemplate.metadata.annotations["flink-hudi/job.json"]!;
  const { tables } = JSON.parse(jobTemplate.spec.template.metadata.annotations["flink-hudi/maintenance.json"]!) as {
    tables: [{ options: Record<string, string> }];
  };
  return {
    maintenanceOptions: tables[0].options,
    maintenanceFlags: jobTemplate.spec.template.spec.containers[0].command.filter((word) => word.startsWith("-X")),
    /** Runs the job to the end of its rows. */
    async write(path: string, settings: Record<string, string> = {}): Promise<void> {
      const { statements, inserts } = JSON.parse(jobText.replaceAll(RENDERED_PATH, `file://${path}`)) as Job;
      const cluster = { "parallelism.default": "2", "taskmanager.numberOfTaskSlots": "6", ...settings };
      succeeded(await runSql({ statements: [...statements, ...inserts], inserts: [] }, cluster, podJvm()));
    },
  };
}

export function copyOf(path: string): string {
  const copy = scratch("table");
  cpSync(path, copy, { recursive: true, preserveTimestamps: true });
  return copy;
}
