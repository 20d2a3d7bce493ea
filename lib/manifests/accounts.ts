import type { PlatformContract } from "../formats/contracts/contract";
import type { CronJob } from "../model/workloads/cron-job";
import { shortHash } from "../util/hash";
import type { Job } from "../model/workloads/job";
import type { AccountSetting, Platform } from "../model/platform/platform";
import type { PolicyRule, RoleBinding } from "./kubernetes";
import { type Manifest, metadata } from "./manifest";
import type { SharedAccount } from "../model/platform/shared-account";

type WorkloadKind = (Job | CronJob)["kind"];

const MANAGE = ["get", "list", "watch", "create", "update", "patch", "delete"];

/** What each kind of workload may do. The suffixes differ, so that a platform and a workload may share a name. */
const PURPOSES = {
  FlinkSqlJob: {
    shared: "jobs",
    own: "job",
    // The JobManager starts its TaskManagers, and keeps its leadership and checkpoint pointers in ConfigMaps.
    rules: [
      { apiGroups: [""], resources: ["pods", "configmaps"], verbs: MANAGE },
      { apiGroups: ["apps"], resources: ["deployments", "deployments/finalizers"], verbs: MANAGE },
      // A JobManager that cannot start its job tells the operator not to wait for a savepoint when it is deleted.
      { apiGroups: ["flink.apache.org"], resources: ["flinkdeployments"], verbs: ["get", "update"] },
    ],
  },
  CompactionCronJob: {
    shared: "maintenance",
    own: "cronjob",
    rules: [
      { apiGroups: ["coordination.k8s.io"], resources: ["leases"], verbs: ["get", "create", "update", "delete"] },
    ],
  },
} as const;

/** Spark's driver starts its executors, gives them a ConfigMap, and deletes by label all that it may have made. */
const SPARK_DRIVER = {
  apiGroups: [""],
  resources: ["pods", "configmaps", "services", "persistentvolumeclaims"],
  verbs: [...MANAGE, "deletecollection"],
};

/** A component's name may be any text; one that is no Kubernetes name gets a hash, to stay distinct. */
export function platformObject(platform: Platform, suffix: string): string {
  const slug = (platform.name.toLowerCase().match(/[a-z0-9]+/g) ?? []).join("-").slice(0, 40).replace(/-$/, "");
  const parts = [slug, slug === platform.name ? "" : shortHash(platform.name, 6), suffix];
  return parts.filter(Boolean).join("-");
}

function sharedName(platform: Platform, kind: WorkloadKind): string {
  return platformObject(platform, PURPOSES[kind].shared);
}

function ownName(workload: Job | CronJob): string {
  return `${workload.objectName}-${PURPOSES[workload.kind].own}`;
}

/** A Role, and its binding to a service account. The account may be in another namespace. */
export function grant(
  { name, namespace }: { name: string; namespace: string },
  rules: readonly PolicyRule[],
  to: { name: string; namespace: string },
): Manifest[] {
  const apiGroup = "rbac.authorization.k8s.io";
  const rbac = { apiVersion: `${apiGroup}/v1` as const, metadata: metadata(name, namespace) };
  return [
    { ...rbac, kind: "Role", rules },
    {
      ...rbac,
      kind: "RoleBinding",
      roleRef: { apiGroup, kind: "Role", name },
      subjects: [{ kind: "ServiceAccount", ...to }],
    } satisfies RoleBinding,
  ];
}

/** An existing account gets the Role too: without it no pod of ours could do its work. */
function account(name: string, namespace: string, setting: AccountSetting, rules: SharedAccount["rules"]): Manifest[] {
  const own = "annotations" in setting && {
    apiVersion: "v1",
    kind: "ServiceAccount",
    metadata: metadata(name, namespace, setting.annotations),
  };
  const to = { name: "name" in setting ? setting.name : name, namespace };
  return [...(own ? [own] : []), ...grant({ name, namespace }, rules, to)];
}

/**
 * The ConfigMap that owns a platform's accounts, and so keeps them while any stack uses them. Stacks add themselves to
 * its owners by server-side apply, so a platform with `claims: false`, which does without that, has none.
 */
export function holderName(platform: Platform): string | undefined {
  return platform.claims ? platformObject(platform, "users") : undefined;
}

/** The account that a platform sets up for every workload of one kind. */
export function sharedAccount(platform: Platform, kind: WorkloadKind): Manifest[] {
  return account(sharedName(platform, kind), platform.namespace, platform.serviceAccount, PURPOSES[kind].rules);
}

/** A workload's own service account, Role and RoleBinding. Empty if it uses its platform's account. */
export function ownAccount(workload: Job | CronJob): Manifest[] {
  const drives = workload.kind === "CompactionCronJob" && workload.executors !== undefined;
  const rules = [...PURPOSES[workload.kind].rules, ...(drives ? [SPARK_DRIVER] : [])];
  return workload.ownAccount ? account(ownName(workload), workload.namespace, workload.ownAccount, rules) : [];
}

function sharedAccountOf(platform: Platform, kind: WorkloadKind): SharedAccount {
  const { shared, rules } = PURPOSES[kind];
  const name = "name" in platform.serviceAccount ? platform.serviceAccount.name : sharedName(platform, kind);
  return platform.accounts?.[shared] ?? { name, rules };
}

export function accountsOf(platform: Platform): PlatformContract["accounts"] {
  return {
    jobs: sharedAccountOf(platform, "FlinkSqlJob"),
    maintenance: sharedAccountOf(platform, "CompactionCronJob"),
  };
}

function rightsIn(rules: SharedAccount["rules"]): string[] {
  return rules.flatMap(({ apiGroups, resources, verbs }) =>
    apiGroups.flatMap((group) => resources.flatMap((resource) => verbs.map((verb) => `${verb} ${resource}.${group}`))),
  );
}

/**
 * A workload's arguments, with its namespace and account filled in from its platform. If another release of this package
 * deployed the platform, its Role may lack rights that these pods need. The workload then binds a Role of its own to the
 * platform's account.
 */
export function onPlatform<Settings extends { namespace?: string; serviceAccount?: AccountSetting }>(
  settings: Settings,
  platform: Platform,
  kind: WorkloadKind,
): Settings {
  const namespace = settings.namespace ?? platform.workloadNamespace ?? platform.namespace;
  const { name, rules } = sharedAccountOf(platform, kind);
  const granted = rightsIn(rules);
  const lacksRights =
    namespace === platform.namespace && rightsIn(PURPOSES[kind].rules).some((each) => !granted.includes(each));
  return { ...settings, namespace, serviceAccount: settings.serviceAccount ?? (lacksRights ? { name } : undefined) };
}

export function accountName(workload: Job | CronJob): string {
  const { ownAccount: own, platform, kind } = workload;
  if (!own) return sharedAccountOf(platform, kind).name;
  return "name" in own ? own.name : ownName(workload);
}

/** A batch job that works beside this one, and so needs the same rights in the cloud. */
export function withAccountOf(job: Job, helper: Job): Job {
  return { ...helper, ownAccount: { name: accountName(job) } };
}
