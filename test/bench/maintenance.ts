import { execFile } from "node:child_process";
import { copyFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import { NO_DEBUGGER } from "../../lib/manifests/java";
import { flinkHome, javaHome, pipelineJars, versionPair } from "../../tools/engines";
import { writeConfiguration } from "../jvm/support/configuration";
import { scratch, succeeded } from "../jvm/support/jvm";
import { createPod, type Pod } from "../cluster/maintenance/pod";
import { pendingPlans } from "../jvm/runtime/support/tables";
import { type Cost, report, sideBySide, type Work } from "./measure";
import { copyOf, POD_MIB, podJvm, rendered } from "./tables";

interface Planned {
  readonly path: string;
  readonly options: Record<string, string>;
  /** The CronJob's JVM flags. */
  readonly flags: string[];
}

/** A table with one plan, over all its rows. */
async function planned(keys: number): Promise<Planned> {
  const path = scratch("table");
  const table = await rendered({ keys, rows: keys, round: 0, table: { options: { "compaction.delta_commits": 1 } } });
  await table.write(path);
  if (pendingPlans({ path }).length !== 1) throw new Error(`${path} has not one plan.`);
  return { path, ...table.maintenance() };
}

/** As a pod would start it: with Flink's own script, and a cluster in that client's JVM. */
async function compactor({ path, options }: Planned): Promise<void> {
  const { flink } = versionPair();
  const [home, jars, folder] = [flinkHome(flink), pipelineJars(flink), scratch("conf")];
  writeConfiguration(folder, { "taskmanager.numberOfTaskSlots": "2", "io.tmp.dirs": folder });
  copyFileSync(join(home, "conf/log4j-cli.properties"), join(folder, "log4j-cli.properties"));
  const bundle = jars.find((jar) => jar.includes("hudi-flink"))!;
  const args = [
    ...["run", "-t", "local", "-c", "org.apache.hudi.sink.compact.HoodieFlinkCompactor", bundle],
    ...["--path", `file://${path}`, "--compaction-tasks", "2"],
    ...["--compaction-max-memory", options["compaction.max_memory"]!],
  ];
  const env = {
    ...{ PATH: "/usr/bin:/bin", JAVA_HOME: javaHome(), AWS_EC2_METADATA_DISABLED: "true" },
    ...{ FLINK_CONF_DIR: folder, FLINK_LOG_DIR: folder, HADOOP_CLASSPATH: jars.join(delimiter) },
    ...podJvm(["-XX:MaxRAMPercentage=75", NO_DEBUGGER]),
  };
  await promisify(execFile)("bash", [join(home, "bin/flink"), ...args], { env });
}

async function maintain(pod: Pod, tables: Planned[]): Promise<void> {
  const entries = Object.fromEntries(tables.map(({ path, options }, n) => [`t${n}`, { path, options }]));
  succeeded(await pod.maintain(entries, { env: podJvm(tables[0]!.flags) }));
}

function compare(rounds: number, pod: Pod, table: Planned, copies: number): Promise<Record<"ours" | "theirs", Cost>> {
  const side = (run: (tables: Planned[]) => Promise<void>) => (): Work => {
    const tables = Array.from({ length: copies }, () => ({ ...table, path: copyOf(table.path) }));
    return async () => {
      await run(tables);
      if (tables.some((each) => pendingPlans(each).length > 0)) throw new Error("A plan is still pending.");
    };
  };
  return sideBySide(rounds, {
    ours: side((tables) => maintain(pod, tables)),
    theirs: side(async (tables) => {
      for (const each of tables) await compactor(each);
    }),
  });
}

export async function maintenance(): Promise<void> {
  const pod = await createPod();
  const small = await planned(10_000);
  const ten = await compare(1, pod, small, 10);
  report("maintenance of 10 tables, against 10 compactor runs", ten.ours.seconds, ten.theirs.seconds, "s", {
    atMost: 0.2,
  });

  await maintain(pod, [small]);
  const idle = await compare(5, pod, small, 1);
  report("idle maintenance, against the idle compactor", idle.ours.seconds, idle.theirs.seconds, "s", { atMost: 0.5 });

  const large = await compare(1, pod, await planned(4_000_000), 1);
  report("maintenance of one large table, against the compactor", large.ours.seconds, large.theirs.seconds, "s", {
    atMost: 1,
  });
  report("its memory, against the pod's", large.ours.mib, POD_MIB, "MiB", { atMost: 1 });
  await pod.remove();
}
