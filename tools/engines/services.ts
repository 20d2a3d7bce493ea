/** What only the long tests use: Spark, the servers around a pipeline, and the jars of optional features. */
import { copyFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { environment, installTool } from "./conda";
import { download } from "./flink";
import { copyJars } from "./maven";
import {
  cachePath,
  findOnPath,
  type FlinkVersion,
  pairOf,
  requireOnPath,
  serviceHome,
  sparkHome,
  versionPair,
} from "./paths";
import { installJars, jarAt, listedJars } from "./pipeline-jars";
import { ensure, run } from "./step";
import { hudiOf } from "../../lib/model/versions/releases";

const JAVA_SERVERS = {
  metastore: ["org.apache.hive:hive-standalone-metastore:3.1.3"],
  zookeeper: [
    "org.apache.zookeeper:zookeeper:3.8.4",
    "io.dropwizard.metrics:metrics-core:4.1.12.1",
    "org.xerial.snappy:snappy-java:1.1.10.5",
  ],
  hdfs: ["org.apache.hadoop:hadoop-client-minicluster:3.3.6"],
} as const;

const PROMETHEUS_OPERATOR = "github.com/prometheus-operator/prometheus-operator@v0.92.1";

/** Flink's connector for Hive 3.1. */
export const HIVE_CONNECTOR = "org.apache.flink:flink-sql-connector-hive-3.1.3_2.12:1.17.1";

function installSpark(version: FlinkVersion): Promise<void> {
  const [release, folder] = [hudiOf(pairOf(version)).spark.patch, sparkHome(version)];
  return ensure({
    title: `Spark ${release} (PyPI)`,
    folder,
    recipe: release,
    async build(scratch) {
      const archive = await download(join(scratch, "spark"), [`pyspark==${release}`]);
      await run("tar", ["xzf", archive, "--no-same-owner", "--strip-components=2", "--wildcards", "*/deps/jars/*"], {
        cwd: folder,
      });
    },
  });
}

function installPrometheusCrds(): Promise<void> {
  const folder = serviceHome("prometheus-crds");
  return ensure({
    title: "The Prometheus operator's CRDs (Go modules)",
    folder,
    recipe: PROMETHEUS_OPERATOR,
    async build(scratch) {
      const env = { GOMODCACHE: scratch, GOFLAGS: "-modcacherw" };
      await run(await installTool("go"), ["mod", "download", PROMETHEUS_OPERATOR], { cwd: scratch, env });
      for (const file of ["podmonitors", "prometheusrules"].map((name) => `monitoring.coreos.com_${name}.yaml`)) {
        copyFileSync(join(scratch, PROMETHEUS_OPERATOR, "example/prometheus-operator-crd", file), join(folder, file));
      }
    },
  });
}

export function promtool(): string {
  return findOnPath("promtool") ?? cachePath("promtool", "usr/bin/promtool");
}

/** conda-forge's Prometheus lacks it. The package is only unpacked. */
async function installPromtool(): Promise<void> {
  if (findOnPath("promtool")) return;
  const aptGet = requireOnPath("apt-get", "or else promtool");
  await ensure({
    title: "promtool (Debian)",
    folder: cachePath("promtool"),
    recipe: "promtool",
    async build(scratch) {
      // It has a package of its own from Debian 13 on.
      const download = (name: string) => run(aptGet, ["download", name], { cwd: scratch });
      await download("promtool").catch(() => download("prometheus"));
      await run("dpkg-deb", ["--extract", join(scratch, readdirSync(scratch)[0]!), cachePath("promtool")]);
    },
  });
}

export async function installServices(): Promise<void> {
  const { flink } = versionPair();
  await environment("PostgreSQL, Kerberos and Prometheus", cachePath("conda-services"), [
    "postgresql=16",
    "krb5",
    "prometheus",
  ]);
  for (const [name, coordinates] of Object.entries(JAVA_SERVERS)) {
    const folder = serviceHome(name as keyof typeof JAVA_SERVERS);
    await ensure({
      title: `${name} (Maven Central)`,
      folder,
      recipe: coordinates,
      build: (scratch) => copyJars(coordinates, folder, { scratch, withDependencies: true }),
    });
  }
  const sets = ["spark", "zookeeper"] as const;
  const jars = [...sets.flatMap((set) => listedJars(flink, set)), jarAt(HIVE_CONNECTOR)];
  await installJars("the long tests", jars);
  await installSpark(flink);
  await installPrometheusCrds();
  await installPromtool();
}
