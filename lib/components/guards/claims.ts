/**
 * Enters a stack's claims in the ledger, a ConfigMap in which each entry is owned by its stack under server-side apply.
 * A stack reads the ledger first, so that a refusal can name the other stack. If two stacks read it at the same moment,
 * the API server refuses the second one's entry.
 */
import * as k8s from "@pulumi/kubernetes";
import * as pulumi from "@pulumi/pulumi";
import { entriesOf, type Ledger } from "../../formats/state/ledger";
import { LEDGER_NAME, releaseCommand } from "../../manifests/claims";
import type { CronJob } from "../../model/workloads/cron-job";
import { shortHash } from "../../util/hash";
import { type HudiTable, pathOf } from "../../model/hudi/table";
import type { Job } from "../../model/workloads/job";
import { withoutUndefined } from "../../util/plain";
import type { Platform } from "../../model/platform/platform";
import { isUnknown } from "../../model/arguments/unknown";
import { type Claim, contested, nameClaim, strongest, tableClaims } from "../../rules/engine/claims";
import { lockSettings } from "../../rules/hudi/writers";
import { clusterSuffix } from "../lifecycle/clusters";
import type { Declaration } from "../lifecycle/declaration";
import { RuleViolationError } from "../errors";
import { Guard } from "./guard";
import { holdAnothers, ownedBy } from "./holds";
import { knownValue } from "../lifecycle/inputs";
import { isDeploying } from "../lifecycle/reporting";
import { fullStackName } from "../stacks/stack-name";

type Workload = Declaration<Job | CronJob>;

/** One ledger, in one cluster. */
interface Place {
  /** Made of the namespace and the cluster alone, so that adding another ledger renames no resource. */
  readonly name: string;
  readonly namespace: string;
  readonly provider?: pulumi.ProviderResource;
  /** The resource that creates the ConfigMap, if this stack does. */
  readonly anchor?: pulumi.CustomResource;
  read?: Promise<{ ledger: Ledger; version?: string }>;
}

interface Request {
  readonly workload: Workload;
  readonly platform: Platform;
  readonly place: Place;
  /**
   * The Outputs that its claims need. Requests are grouped by them, so that one unknown Output delays no other claim.
   */
  readonly waitsFor: string;
  readonly claims: () => Promise<Claim[]>;
}

/**
 * For each workload, the ledger's entries that must exist before it does. A promise rejects if another stack has the
 * claim.
 */
export type Grants = ReadonlyMap<Declaration, Promise<pulumi.Resource[]>>;

/** The table with its Outputs' values. Undefined while its path or its lock is unknown, as in a preview. */
async function known(table: HudiTable, declaration: Declaration): Promise<HudiTable | undefined> {
  const resolved = ((await declaration.resolved).model as HudiTable).options;
  const filled = Object.entries(table.options).map(
    ([key, value]) => [key, isUnknown(value) ? resolved[key] : value] as const,
  );
  const result = { ...table, options: withoutUndefined(Object.fromEntries(filled)) };
  return isUnknown(pathOf(result) + lockSettings(result)) ? undefined : result;
}

/** One stack's claims. They need a cluster, so a render and a mocked stack have none. */
export class Claims {
  private readonly anchors = new Map<Declaration, pulumi.CustomResource>();
  private readonly places = new Map<string, Place>();
  private readonly pending: Request[] = [];
  private readonly patches = new Map<string, pulumi.Resource>();
  private readonly inherited = new Set<string>();
  private readonly holds = new Map<string, pulumi.Resource>();
  private guard?: Guard<{ readonly stack: string }>;
  private saved = false;

  /**
   * Makes sure that the ConfigMap exists. It is a patch, since several platforms may share one. With a Role of each as
   * its owners, Kubernetes deletes it after the last of them.
   */
  open(platform: Declaration<Platform>, role: k8s.rbac.v1.Role): void {
    const { model, resource } = platform;
    if (!model.claims || !isDeploying()) return;
    const { namespace } = model.claims;
    const owned = namespace === model.namespace;
    const anchor = new k8s.core.v1.ConfigMapPatch(
      `${model.name}-claims`,
      { metadata: { name: LEDGER_NAME, namespace, ownerReferences: owned ? ownedBy(role) : undefined } },
      { parent: resource, dependsOn: role, deletedWith: owned ? role : undefined },
    );
    this.anchors.set(platform, anchor);
  }

  /**
   * Queues a workload's claims. The result tells whether the ledger had the workload's name before this update, or
   * gives undefined if the ledger is empty or not in use.
   */
  request(
    workload: Workload,
    platform: Declaration<Platform>,
    provider: pulumi.ProviderResource | undefined,
  ): () => Promise<boolean | undefined> {
    const { model, uses } = workload;
    if (!platform.model.claims || !isDeploying()) return () => Promise.resolve(undefined);
    const place = this.placeAt(platform.model.claims.namespace, provider, this.anchors.get(platform));
    const asker = { workload, platform: platform.model, place };
    this.pending.push({ ...asker, waitsFor: "", claims: () => Promise.resolve([nameClaim(model)]) });
    for (const table of model.kind === "FlinkSqlJob" ? model.writes.map((write) => write.table) : model.tables) {
      const declaration = uses.find((used) => used.model.id === table.id)!;
      const claims = (): Promise<Claim[]> =>
        known(table, declaration).then((each) => (each ? tableClaims(model, each) : []));
      this.pending.push({ ...asker, waitsFor: [...declaration.inputs.keys()].join(), claims });
    }
    return async () => {
      const { ledger } = await (place.read ??= this.read(place));
      return Object.keys(ledger).length > 0 ? nameClaim(model).key in ledger : undefined;
    };
  }

  /**
   * Takes the requests since the last call. The caller runs the result, which enters them, once the change rules pass.
   */
  collect(): () => Grants {
    const groups = new Map<string, Request[]>();
    for (const request of this.pending.splice(0)) {
      const key = `${request.place.name} ${request.waitsFor}`;
      if (!groups.get(key)?.push(request)) groups.set(key, [request]);
    }
    return () => {
      const entered = new Map<Declaration, Promise<pulumi.Resource[]>[]>();
      for (const requests of groups.values()) {
        const patch = this.enter(requests);
        for (const workload of new Set(requests.map((each) => each.workload))) {
          entered.set(workload, [...(entered.get(workload) ?? []), patch]);
        }
      }
      const grants = new Map(
        [...entered].map(([workload, all]) => [workload, Promise.all(all).then((each) => each.flat())]),
      );
      if (grants.size > 0)
        void Promise.all(grants.values()).then(
          (all) => this.saveName(all.flat()),
          () => undefined,
        );
      return grants;
    };
  }

  private placeAt(namespace: string, provider?: pulumi.ProviderResource, anchor?: pulumi.CustomResource): Place {
    const name = `${LEDGER_NAME}.${namespace}${clusterSuffix(provider)}`;
    if (!this.places.has(name)) this.places.set(name, { name, namespace, provider, anchor });
    return this.places.get(name)!;
  }

  /** In a preview of the update that creates the ledger, its id is unknown, and Pulumi reads nothing. */
  private async read({ name, namespace, provider, anchor }: Place): Promise<{ ledger: Ledger; version?: string }> {
    const id = anchor?.id ?? `${namespace}/${LEDGER_NAME}`;
    const live = k8s.core.v1.ConfigMap.get(name, id, { provider, dependsOn: anchor });
    const [ledger = {}, metadata] = await Promise.all([knownValue(live.data), knownValue(live.metadata)]);
    return { ledger, version: metadata?.resourceVersion };
  }

  /**
   * A patch's resource name is a hash of its entries, so a change of claims creates a new patch and deletes the old.
   * Pulumi creates first and deletes last: new claims are held before any workload changes, old ones are released after
   * their workloads have gone, and a claim that is in both patches is held throughout.
   */
  private async enter(requests: readonly Request[]): Promise<pulumi.Resource[]> {
    const { place } = requests[0]!;
    const { namespace, provider, anchor } = place;
    const stack = fullStackName();
    const [wanted, { ledger, version }, before] = await Promise.all([
      Promise.all(requests.map((request) => request.claims())),
      (place.read ??= this.read(place)),
      (this.guard ??= new Guard("ClaimGuard", "stack")).before,
    ]);
    const claims = strongest(wanted.flat());
    const findings = contested(claims, ledger, [stack, before?.stack ?? stack], (keys) =>
      releaseCommand(namespace, keys),
    );
    if (findings.length > 0) throw new RuleViolationError(findings);
    if (claims.length === 0) return [];

    const data = entriesOf(claims, stack);
    const nameIn = (where: string): string => `claims-${shortHash(JSON.stringify([where, stack, data]), 12)}`;
    const [name, former] = [nameIn(`${place.name}/entries`), nameIn(`${LEDGER_NAME}.${namespace}`)];
    const differing = Object.keys(data).filter((key) => ledger[key] !== data[key]);
    const annotations = withoutUndefined({
      // If entries were deleted by hand, a new value here makes Pulumi apply the patch again.
      [`flink-hudi/${name}`]: differing.length > 0 ? version : undefined,
      // No other stack has these keys, as checked above. This stack entered them, before a rename or with other terms.
      "pulumi.com/patchForce": differing.some((key) => key in ledger) ? "true" : undefined,
    });
    const patch =
      this.patches.get(name) ??
      new k8s.core.v1.ConfigMapPatch(
        name,
        { metadata: { name: LEDGER_NAME, namespace, annotations }, data },
        {
          provider,
          dependsOn: [...(anchor ? [anchor] : []), ...new Set(requests.flatMap((request) => this.holdFor(request)))],
          ignoreChanges: differing.length > 0 ? [] : ["metadata.annotations"],
          aliases: this.inherits(former, place, differing.length === 0) ? [{ name: former }] : [],
        },
      );
    this.patches.set(name, patch);
    return [patch];
  }

  /**
   * Whether this patch takes over the one of release 0.1.0, whose name had no cluster in it. That patch belongs to the
   * ledger that has its entries, or to the only ledger of that namespace.
   */
  private inherits(former: string, { namespace }: Place, entered: boolean): boolean {
    const isAlone = [...this.places.values()].filter((place) => place.namespace === namespace).length === 1;
    return (entered || isAlone) && !this.inherited.has(former) && Boolean(this.inherited.add(former));
  }

  /** Keeps another stack's platform in the cluster until this stack's claims and workloads have gone: see holds.ts. */
  private holdFor({ platform: { holder, namespace }, place: { provider } }: Request): pulumi.Resource[] {
    if (holder === undefined) return [];
    const key = `${namespace}/${holder}${clusterSuffix(provider)}`;
    if (!this.holds.has(key)) this.holds.set(key, holdAnothers(holder, namespace, provider));
    return [this.holds.get(key)!];
  }

  /** Stores the stack's name after its entries are made, so that it still knows them after `pulumi stack rename`. */
  private saveName(patches: readonly pulumi.Resource[]): void {
    if (this.saved) return;
    this.saved = true;
    pulumi.all([...new Set(patches)].map(({ urn }) => urn)).apply(() => this.guard!.save({ stack: fullStackName() }));
  }
}
