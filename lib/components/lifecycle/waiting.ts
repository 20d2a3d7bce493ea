/**
 * Has `pulumi up` wait for a job. The provider's own wait ends only on success or at its timeout, and is not repeated by
 * an update with no change. So the program reads the cluster itself, with the provider's kubeconfig.
 */
import * as pulumi from "@pulumi/pulumi";
import { type Cluster, connect } from "../../live/cluster";
import { follow, type Rollout } from "../../live/rollout";
import { subjectOf } from "../../model/arguments/declared";
import { FLINK } from "../../model/options/flink-keys";
import { read } from "../../model/options/options";
import { DAY, HOUR, MINUTE, SECOND } from "../../model/options/units";
import type { Job } from "../../model/workloads/job";
import { UserError } from "../errors";
import { kubernetesProvider } from "./clusters";
import { knownValue } from "./inputs";
import { isDeploying } from "./reporting";

/** For pulling the image, fetching the jars and restoring state. */
const START_UP = 15 * MINUTE;

/** An update or a deletion first takes a savepoint, which may take as long as a checkpoint. */
function withSavepoint(job: Job): number {
  return START_UP + (job.batch ? 0 : (read(job.configuration, FLINK.checkpointTimeout) ?? 0));
}

/** The provider waits for a deletion. */
export function deletionTimeout(job: Job): string {
  return `${Math.ceil(withSavepoint(job) / SECOND)}s`;
}

const UNITS = { h: HOUR, m: MINUTE, s: SECOND, ms: 1 };

/** Reads one of Pulumi's timeouts, such as "1h30m". */
function millisOf(timeout: string | undefined): number | undefined {
  const parts = [...(timeout ?? "").matchAll(/([\d.]+)(ms|[hms])/g)];
  return (
    parts.reduce((sum, [, count, unit]) => sum + Number(count) * UNITS[unit as keyof typeof UNITS], 0) || undefined
  );
}

function timeoutsOf(job: Job, { create, update }: pulumi.CustomTimeouts = {}): Rollout["timeouts"] {
  return {
    create: millisOf(create) ?? (job.batch ? DAY : START_UP),
    update: millisOf(update) ?? (job.batch ? DAY : withSavepoint(job)),
  };
}

/** A provider has each of its arguments as an Output. The default one takes them from the stack's configuration. */
async function settingOf(provider: pulumi.ProviderResource | undefined, name: string): Promise<string | undefined> {
  if (!provider) return pulumi.runtime.getConfig(`kubernetes:${name}`) || undefined;
  const value = (provider as unknown as Record<string, pulumi.Input<string> | undefined>)[name];
  return (await knownValue(pulumi.output(value))) || undefined;
}

async function open(provider: pulumi.ProviderResource | undefined): Promise<Cluster | undefined> {
  const [kubeconfig, context, cluster, renders] = await Promise.all(
    ["kubeconfig", "context", "cluster", "renderYamlToDirectory"].map((name) => settingOf(provider, name)),
  );
  // That variable is a provider's default, and may list several files.
  const own = kubeconfig === process.env.KUBECONFIG ? undefined : kubeconfig;
  return renders ? undefined : connect({ kubeconfig: own, context, cluster });
}

/** By provider, or by the stack for its default one. A credential plugin then runs once for all the jobs. */
const clusters = new WeakMap<object, Promise<Cluster | undefined>>();

function clusterOf(deployment: pulumi.Resource): Promise<Cluster | undefined> {
  const provider = kubernetesProvider(deployment);
  const key = provider ?? pulumi.runtime.getStackResource()!;
  return clusters.get(key) ?? clusters.set(key, open(provider)).get(key)!;
}

async function wait(job: Job, deployment: pulumi.CustomResource, custom?: pulumi.CustomTimeouts): Promise<void> {
  // It has none if --target has left its creation out.
  const cluster = (await knownValue(deployment.id)) && (await clusterOf(deployment));
  if (!cluster) return;
  const { namespace, objectName: name, batch } = job;
  const show = (status: string): void => void pulumi.log.info(`${name}: ${status}`, undefined, undefined, true);
  const fault = await follow(cluster, { namespace, name, batch, timeouts: timeoutsOf(job, custom), show });
  if (fault === undefined) return;
  const goal = job.suspended ? "stopped" : batch ? "finished" : "started";
  throw new UserError("RolloutError", `${subjectOf(job)} has not ${goal}. ${fault}`);
}

/** Whatever depends on a resource waits for its URN, so the deployment gives that only once its job runs. */
export function waitForJob(job: Job, deployment: pulumi.CustomResource, custom?: pulumi.CustomTimeouts): void {
  if (!job.waitForRunning || !isDeploying() || pulumi.runtime.isDryRun()) return;
  const urn = deployment.urn.apply((given) => wait(job, deployment, custom).then(() => given));
  Object.assign(deployment, { urn });
}
