/** What workloads request of a cluster. It is read from their specs, so it holds for an export and after a transform. */
import * as z from "zod";
import type { Amounts, StackResources, WorkloadAmounts } from "../../formats/render/resources";
import { GIB, toBytes } from "../../model/options/units";
import { highestOf } from "../../model/workloads/max-parallelism";
import { workloadSettings } from "../diff/settings";
import type { Workload } from "../diff/snapshot";

/** Kubernetes' suffixes. Unlike Flink's, `M` is a power of ten and `m` a thousandth. */
const FACTORS: Readonly<Record<string, number>> = {
  m: 1e-3,
  k: 1e3,
  M: 1e6,
  G: 1e9,
  T: 1e12,
  Ki: 2 ** 10,
  Mi: 2 ** 20,
  Gi: 2 ** 30,
  Ti: 2 ** 40,
};

function quantityOf(text: string): number {
  const suffix = /[a-z]*$/i.exec(text)![0];
  return suffix ? Number(text.slice(0, -suffix.length)) * (FACTORS[suffix] ?? NaN) : Number(text);
}

const quantity = z.coerce.string().transform(quantityOf).pipe(z.number()).optional();
const flinkSize = z.string().transform(toBytes).pipe(z.number());
const amounts = z.object({ cpu: quantity, memory: quantity }).optional();
const container = z.object({
  name: z.string().optional(),
  restartPolicy: z.string().optional(),
  resources: z.object({ requests: amounts, limits: amounts }).optional(),
});
const containers = z.array(container).default([]);
const template = z.object({ spec: z.object({ containers, initContainers: containers }).optional() }).optional();
const role = z.object({
  replicas: z.int().optional(),
  resource: z.object({ cpu: z.number(), memory: flinkSize }),
  podTemplate: template,
});

const deploymentSpec = z.object({
  flinkConfiguration: z.object({ "taskmanager.numberOfTaskSlots": z.coerce.number().default(1) }).prefault({}),
  podTemplate: template,
  jobManager: role,
  taskManager: role,
  job: z.object({ parallelism: z.int(), state: z.string().optional() }),
});
const cronJobSpec = z.object({
  suspend: z.boolean().optional(),
  jobTemplate: z.object({ spec: z.object({ template }) }),
});

function rounded(amount: number): number {
  return Math.round(amount * 1000) / 1000;
}

function sum(parts: readonly Amounts[]): Amounts {
  const all = (field: keyof Amounts): number => rounded(parts.reduce((total, part) => total + part[field], 0));
  return { pods: all("pods"), cpu: all("cpu"), memoryGiB: all("memoryGiB") };
}

/** @param parts Those of one pod, with memory in bytes. */
function pods(number: number, parts: readonly { cpu: number; memory: number }[]): Amounts {
  const all = (field: "cpu" | "memory"): number => number * parts.reduce((total, part) => total + part[field], 0);
  return { pods: number, cpu: all("cpu"), memoryGiB: all("memory") / GIB };
}

/** The containers that last as long as the pod. One with only a limit requests that. */
function requestsIn(...templates: z.infer<typeof template>[]): { cpu: number; memory: number }[] {
  const lasting = templates.flatMap((each) => [
    ...(each?.spec?.containers ?? []),
    ...(each?.spec?.initContainers.filter(({ restartPolicy }) => restartPolicy === "Always") ?? []),
  ]);
  const byName = new Map(lasting.filter(({ resources }) => resources).map((each) => [each.name, each.resources]));
  // The operator sets this one's from the role's `resource`.
  byName.delete("flink-main-container");
  return [...byName.values()].map((each) => ({ cpu: 0, memory: 0, ...each?.limits, ...each?.requests }));
}

type Counted = Omit<WorkloadAmounts, "kind" | "name">;
type Settings = readonly [string, string][];

function ofDeployment(spec: unknown, settings: Settings): Counted | undefined {
  const { data } = deploymentSpec.safeParse(spec);
  if (!data) return undefined;
  const { flinkConfiguration, podTemplate, jobManager, taskManager, job } = data;
  const slots = flinkConfiguration["taskmanager.numberOfTaskSlots"];
  const ofRole = (number: number, own: z.infer<typeof role>): Amounts =>
    pods(number, [own.resource, ...requestsIn(podTemplate, own.podTemplate)]);
  const isBatch = settings.some(([key]) => /^runner\.(load|stage)\./.test(key));
  return {
    runs: job.state === "suspended" ? "suspended" : isBatch ? "once" : "always",
    ...sum([
      ofRole(jobManager.replicas ?? 1, jobManager),
      ofRole(taskManager.replicas ?? Math.ceil(highestOf(job.parallelism, settings) / slots), taskManager),
    ]),
  };
}

/** Spark's driver starts these pods. */
function executorsIn(settings: Settings): Amounts {
  const spark = (key: string): string => settings.find(([name]) => name === `spark.spark.${key}`)?.[1] ?? "0";
  const memory = (toBytes(spark("executor.memory")) ?? 0) + (toBytes(spark("executor.memoryOverhead")) ?? 0);
  const cpu = quantityOf(spark("kubernetes.executor.request.cores"));
  return pods(cpu > 0 ? Number(spark("executor.instances")) : 0, [{ cpu, memory }]);
}

function ofCronJob(spec: unknown, settings: Settings): Counted | undefined {
  const { data } = cronJobSpec.safeParse(spec);
  return (
    data && {
      runs: data.suspend ? "suspended" : "scheduled",
      ...sum([pods(1, requestsIn(data.jobTemplate.spec.template)), executorsIn(settings)]),
    }
  );
}

export function totalOf(workloads: readonly WorkloadAmounts[]): Amounts {
  return sum(workloads.filter(({ runs }) => runs === "always"));
}

export function resourcesOf(workloads: readonly Omit<Workload, "secret">[]): StackResources {
  const all = workloads.map(({ kind, name, spec = {} }) => {
    const settings = workloadSettings(spec).settings.map(({ key, value }): [string, string] => [key, value]);
    return { kind, name, counted: (kind === "CronJob" ? ofCronJob : ofDeployment)(spec, settings) };
  });
  all.sort((a, b) => (`${a.name} ${a.kind}` < `${b.name} ${b.kind}` ? -1 : 1));
  const known = all.flatMap(({ kind, name, counted }) => (counted ? { kind, name, ...counted } : []));
  return {
    workloads: known,
    total: totalOf(known),
    uncounted: all.filter(({ counted }) => !counted).map(({ name }) => name),
  };
}
