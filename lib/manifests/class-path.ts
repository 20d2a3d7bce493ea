/** How a workload's jars reach its pods' class path. */
import type { CronJob } from "../model/workloads/cron-job";
import { HUDI } from "../model/hudi/keys";
import { OWN_ZOOKEEPER_LOCK } from "../model/hudi/services";
import type { Job } from "../model/workloads/job";
import { isBulkLoaded } from "../model/workloads/load";
import { read } from "../model/options/options";
import { fetchedSetsOf, hudiTablesOf, ownJarsOf } from "../model/workloads/jars";
import type { EnvVar, VolumeMount } from "./kubernetes";
import { fromSecret, initContainer, literal, mounted, type Part, secretVolume } from "./pod-parts";
import { JAR_FILES, jarPath, type Runtime, RUNTIME_FOLDER, runtimeName } from "./runtime";

const FLINK_LIB = "/opt/flink/lib";
const SPARK_JARS = "/opt/flink-hudi/jars";
const OPEN_LIB = "/opt/flink-hudi/lib";
const MAVEN_CA_FOLDER = "/opt/flink-hudi/maven";

/** Flink's scripts put every jar under its `lib` on the class path. An image built from our Dockerfile has its jars here. */
const JARS_FOLDER = `${FLINK_LIB}/flink-hudi`;

type Workload = Job | CronJob;

function onSpark(workload: Workload): boolean {
  return workload.kind === "CompactionCronJob" && workload.engine === "spark";
}

/** Where the init container puts the jars. It is a volume, which would hide any jars that the image has in that folder. */
function fetchFolder(workload: Workload): string {
  if (onSpark(workload)) return SPARK_JARS;
  return workload.platform.bakedJars.some((set) => set !== "spark") ? `${FLINK_LIB}/more` : JARS_FOLDER;
}

export function fetchedJars(workload: Workload, runtime: Runtime): string[] {
  const listed = fetchedSetsOf(workload).flatMap((set) => runtime.jarsOf(set, workload.versions));
  return [...new Set([...listed, ...ownJarsOf(workload)])];
}

/** A CronJob runs `java` itself, so no script of Flink's works out its class path. */
export function classPathOf(cronJob: CronJob): string {
  const folders = onSpark(cronJob) ? ["/opt/spark/jars"] : [FLINK_LIB, JARS_FOLDER];
  return [jarPath(cronJob), ...new Set([...folders, fetchFolder(cronJob)].map((folder) => `${folder}/*`))].join(":");
}

function fetching(workload: Workload, jars: readonly string[]): Part {
  const [{ url, credentialsSecret, caSecret }, folder] = [workload.maven, fetchFolder(workload)];
  const credentials = (secret: string): EnvVar[] =>
    ["username", "password"].map((key) => fromSecret(`MAVEN_${key.toUpperCase()}`, secret, key));
  const fetcher = initContainer("fetch-jars", workload.image, {
    command: ["java", "-Xmx64m", "-XX:-UsePerfData", "-cp", jarPath(workload), "flinkhudi.FetchJars", folder, ...jars],
    env: [
      literal("MAVEN_URL", url),
      ...(credentialsSecret ? credentials(credentialsSecret) : []),
      ...(caSecret ? [literal("MAVEN_CA_FILE", `${MAVEN_CA_FOLDER}/ca.crt`)] : []),
    ],
    volumeMounts: [
      { name: "runtime", mountPath: RUNTIME_FOLDER, readOnly: true },
      { name: "jars", mountPath: folder },
      ...(caSecret ? [{ name: "maven-ca", mountPath: MAVEN_CA_FOLDER, readOnly: true }] : []),
    ],
  });
  const { volumes = [], volumeMounts } = mounted("jars", { emptyDir: {} }, folder);
  const authority = caSecret ? [{ name: "maven-ca", ...secretVolume(caSecret, ["ca.crt"]) }] : [];
  return { initContainers: [fetcher], volumes: [...volumes, ...authority], volumeMounts };
}

const LINK_JARS = [
  `find ${FLINK_LIB} -name '*.jar' ! -name 'flink-table-planner-loader*' -exec ln -s {} ${OPEN_LIB}/ ';'`,
  `cp /opt/flink/opt/flink-table-planner_*.jar ${OPEN_LIB}/`,
].join(" && ");

/**
 * Hudi's bulk load sorts with classes of Flink's planner, which flink-table-planner-loader hides from jobs. So an init
 * container makes a second `lib` folder, with the plain planner from Flink's `opt` in the loader's place.
 */
function openingPlanner(job: Job, libMounts: readonly VolumeMount[]): Part {
  const volumeMounts = [...libMounts, { name: "lib", mountPath: OPEN_LIB }];
  return {
    ...mounted("lib", { emptyDir: {} }, OPEN_LIB),
    initContainers: [initContainer("open-planner", job.image, { command: ["sh", "-c", LINK_JARS], volumeMounts })],
    env: [literal("FLINK_LIB_DIR", OPEN_LIB)],
  };
}

export function classPathParts(workload: Workload, runtime: Runtime): Part[] {
  const [jars, tables] = [fetchedJars(workload, runtime), hudiTablesOf(workload)];
  const isJob = workload.kind === "FlinkSqlJob";
  // Hudi loads a lock provider with its own class loader, which sees Flink's lib and not the job's jar.
  const ownLock = isJob && tables.some(({ options }) => read(options, HUDI.lockProvider) === OWN_ZOOKEEPER_LOCK);
  const file = JAR_FILES[workload.kind];
  const inLib = { name: "runtime", mountPath: `${FLINK_LIB}/${file}`, subPath: file, readOnly: true };
  const lib = [...(jars.length > 0 ? [fetching(workload, jars)] : []), ...(ownLock ? [{ volumeMounts: [inLib] }] : [])];
  const libMounts = lib.flatMap(({ volumeMounts = [] }) => volumeMounts);
  return [
    mounted("runtime", { configMap: { name: runtimeName(workload, runtime) } }, RUNTIME_FOLDER),
    ...lib,
    ...(isJob && tables.some(isBulkLoaded) ? [openingPlanner(workload, libMounts)] : []),
  ];
}
