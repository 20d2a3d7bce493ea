import { asMaintained, type CronJob, threadsOf } from "../model/workloads/cron-job";
import { shortHash } from "../util/hash";
import { type HudiTable, isMergeOnRead, pathOf, qualifiedName, tableLocation } from "../model/hudi/table";
import { DISK_FOR_JARS, type Resources } from "../model/workloads/job";
import { HUDI } from "../model/hudi/keys";
import { expiryCatalogOf } from "../model/hudi/services";
import { isClustered } from "../model/hudi/upkeep";
import { type Options, read } from "../model/options/options";
import { SECOND } from "../model/options/units";
import { placeholdersIn } from "../model/arguments/unknown";
import { accountName } from "./accounts";
import { classPathOf } from "./class-path";
import { KEYTAB } from "./hadoop";
import { javaOptionsOf } from "./java";
import type { Container, CronJobSpec, PodTemplateSpec } from "./kubernetes";
import { type FixedField, IDENTITY_FIELDS, type Manifest, metadata } from "./manifest";
import { fileAnnotation, filePath, podParts } from "./pod";
import { diskRequest, fromField, sizeQuantity } from "./pod-parts";
import { retentionSource } from "./retention";
import type { Runtime } from "./runtime";
import { DRIVER, EXECUTOR_FILE, executorFile, sparkProperties, sparkSettings } from "./spark";

export const MAINTENANCE_FILE = "maintenance.json";

/** For scheduling the pod and fetching its jars. */
const START_UP_SECONDS = 15 * 60;

/** How often a table's writer commits, which its retention depends on. */
export type CommitInterval = (table: HudiTable) => number;

/** Named by where the table is, so that every run that opens it asks for the same Lease. */
function leaseName(table: HudiTable): string {
  return `flink-hudi-${placeholdersIn(pathOf(table))[0] ?? shortHash(tableLocation(table), 20)}`;
}

function timeoutSeconds(cronJob: CronJob): number {
  return Math.ceil(cronJob.tableTimeout / SECOND);
}

function catalogOf(table: HudiTable): object | undefined {
  const type = expiryCatalogOf(table);
  const [database, name, uris] = [HUDI.hiveDatabase, HUDI.hiveTable, HUDI.hiveUris].map((key) =>
    read(table.options, key),
  );
  return (
    type && {
      database: (database ?? table.database).toLowerCase(),
      table: (name ?? table.tableName).toLowerCase(),
      uris: type === "hms" ? uris : undefined,
    }
  );
}

export function maintenanceFile(cronJob: CronJob, commitInterval: CommitInterval): string {
  const { engine, kerberos } = cronJob;
  const optionsOf = (table: HudiTable): Options => (engine === "spark" ? sparkProperties(table) : table.options);
  const tables = cronJob.tables.map((table) => {
    const options = optionsOf(asMaintained(table, cronJob, commitInterval(table)));
    return {
      name: qualifiedName(table),
      path: pathOf(table),
      lease: leaseName(table),
      compact: isMergeOnRead(table),
      clean: true,
      archive: true,
      cluster: isClustered(table) || undefined,
      catalog: catalogOf(table),
      drain: table.retired,
      acceptGaps: table.retired ? cronJob.acceptGaps : undefined,
      options,
      retention: retentionSource(cronJob, table, options),
    };
  });
  const file = {
    threads: threadsOf(cronJob),
    tableTimeoutSeconds: timeoutSeconds(cronJob),
    kerberos: kerberos && { principal: kerberos.principal, keytab: KEYTAB },
    spark: engine === "spark" ? sparkSettings(cronJob) : undefined,
    tables,
  };
  return JSON.stringify(file, null, 1);
}

/** In the form that Kubernetes stores, so that a render matches what is deployed. */
function quantities({ cpu, memory }: Resources): Record<string, string> {
  const millicores = Math.round(cpu * 1000);
  return {
    cpu: millicores % 1000 === 0 ? String(millicores / 1000) : `${millicores}m`,
    memory: sizeQuantity(memory),
  };
}

function podTemplate(cronJob: CronJob, runtime: Runtime, commitInterval: CommitInterval): PodTemplateSpec {
  const drives = cronJob.executors !== undefined;
  const files = {
    [MAINTENANCE_FILE]: maintenanceFile(cronJob, commitInterval),
    ...(drives && { [EXECUTOR_FILE]: executorFile(cronJob, runtime, accountName(cronJob)) }),
  };
  const pod = podParts(cronJob, runtime, ...Object.keys(files));
  const amounts = quantities(drives ? DRIVER : cronJob.resources);
  const container: Container = {
    name: "maintenance",
    image: cronJob.image,
    command: [
      "java",
      "-XX:MaxRAMPercentage=75",
      "-XX:+ExitOnOutOfMemoryError",
      ...(cronJob.engine === "spark" ? [] : javaOptionsOf(cronJob.versions)),
      "-cp",
      classPathOf(cronJob),
      "flinkhudi.maintenance.Maintenance",
      filePath(MAINTENANCE_FILE),
    ],
    env: [...pod.container.env, ...(drives ? [fromField("POD_IP", "status.podIP")] : [])],
    resources: {
      requests: { ...amounts, ...diskRequest(drives ? DISK_FOR_JARS : cronJob.resources.disk) },
      limits: amounts,
    },
    securityContext: { ...pod.container.securityContext, readOnlyRootFilesystem: true },
    terminationMessagePolicy: "FallbackToLogsOnError",
    volumeMounts: [...pod.container.volumeMounts, { name: "tmp", mountPath: "/tmp" }],
  };
  return {
    metadata: {
      ...pod.metadata,
      annotations: {
        ...pod.metadata.annotations,
        ...Object.fromEntries(Object.entries(files).map(([name, text]) => [fileAnnotation(name), text])),
      },
    },
    spec: {
      ...pod.spec,
      serviceAccountName: accountName(cronJob),
      restartPolicy: "Never",
      containers: [container],
      volumes: [...pod.spec.volumes, { name: "tmp", emptyDir: {} }],
    },
  };
}

const POD = ["spec", "jobTemplate", "spec", "template"];

export const FIXED_FIELDS: readonly FixedField[] = [
  ...IDENTITY_FIELDS,
  { path: ["spec", "schedule"], argument: "schedule" },
  { path: ["spec", "timeZone"], argument: "timeZone" },
  { path: ["spec", "suspend"], argument: "suspended" },
  { path: ["spec", "concurrencyPolicy"], argument: "a second CronJob, for other tables" },
  { path: [...POD, "metadata", "annotations", fileAnnotation(MAINTENANCE_FILE)], argument: "the table's arguments" },
  { path: [...POD, "spec", "containers", 0, "image"], argument: "image" },
  { path: [...POD, "spec", "containers", 0, "command"], argument: "a CronJob of your own" },
  { path: [...POD, "spec", "containers", 0, "resources", "limits", "cpu"], argument: "resources" },
  { path: [...POD, "spec", "containers", 0, "resources", "limits", "memory"], argument: "resources" },
];

export function cronJobManifest(cronJob: CronJob, runtime: Runtime, commitInterval: CommitInterval): Manifest {
  return {
    apiVersion: "batch/v1",
    kind: "CronJob",
    metadata: metadata(cronJob.objectName, cronJob.namespace),
    spec: {
      schedule: cronJob.schedule,
      timeZone: cronJob.timeZone,
      suspend: cronJob.suspended,
      concurrencyPolicy: "Forbid",
      successfulJobsHistoryLimit: 3,
      failedJobsHistoryLimit: 3,
      jobTemplate: {
        spec: {
          // The next scheduled run is the retry.
          backoffLimit: 0,
          // Runs never overlap, so without a deadline a pod that cannot start would hold back every later run.
          activeDeadlineSeconds: cronJob.tables.length * timeoutSeconds(cronJob) + START_UP_SECONDS,
          template: podTemplate(cronJob, runtime, commitInterval),
        },
      },
    } satisfies CronJobSpec,
  };
}
