/** Runs Maintenance against the cluster's real API server, with a Role of four verbs. */
import { randomUUID } from "node:crypto";
import { copyFileSync, cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Entry, type RunOptions, startMaintenance } from "../../jvm/runtime/support/maintenance";
import { type Jvm, scratch } from "../../jvm/support/jvm";
import { api, unlessMissing } from "../local/api";
import { API_SERVER, caPath } from "../local/layout";

interface Lease {
  metadata: { name: string; ownerReferences?: object[] };
  spec: { holderIdentity: string; leaseDurationSeconds: number; renewTime?: string };
}

interface PodOptions extends RunOptions {
  /** Runs with an account that has no Role. */
  readonly unauthorized?: boolean;
}

async function accountFolder(namespace: string, name: string): Promise<string> {
  const accounts = `/api/v1/namespaces/${namespace}/serviceaccounts`;
  await api("POST", accounts, { metadata: { name } });
  const { status } = await api<{ status: { token: string } }>("POST", `${accounts}/${name}/token`, { spec: {} });
  const folder = scratch("account");
  writeFileSync(join(folder, "token"), status.token);
  copyFileSync(caPath("kubernetes"), join(folder, "ca.crt"));
  return folder;
}

/** A namespace with a pod to own the Leases. A scheduling gate keeps the pod from being started. */
export async function createPod() {
  const namespace = `runtime-${randomUUID().slice(0, 8)}`;
  await api("POST", "/api/v1/namespaces", { metadata: { name: namespace } });
  const accounts = {
    permitted: await accountFolder(namespace, "maintenance"),
    unauthorized: await accountFolder(namespace, "nobody"),
  };
  const rbac = `/apis/rbac.authorization.k8s.io/v1/namespaces/${namespace}`;
  const metadata = { name: "maintenance" };
  const verbs = ["get", "create", "update", "delete"];
  await api("POST", `${rbac}/roles`, {
    metadata,
    rules: [{ apiGroups: ["coordination.k8s.io"], resources: ["leases"], verbs }],
  });
  await api("POST", `${rbac}/rolebindings`, {
    metadata,
    roleRef: { kind: "Role", name: "maintenance" },
    subjects: [{ kind: "ServiceAccount", name: "maintenance", namespace }],
  });
  const pod = await api<{ metadata: { name: string; uid: string } }>("POST", `/api/v1/namespaces/${namespace}/pods`, {
    metadata,
    spec: {
      serviceAccountName: "maintenance",
      schedulingGates: [{ name: "test.local/never" }],
      containers: [{ name: "main", image: "none" }],
    },
  });

  const leases = `/apis/coordination.k8s.io/v1/namespaces/${namespace}/leases`;
  const started: Pick<Jvm, "kill">[] = [];

  function start(tables: Record<string, Entry>, options: PodOptions = {}) {
    const account = scratch("account");
    const useAccount = (source: string) => cpSync(source, account, { recursive: true });
    useAccount(options.unauthorized ? accounts.unauthorized : accounts.permitted);
    const run = startMaintenance({ ...pod.metadata, namespace, account, server: API_SERVER }, tables, options);
    started.push(run);
    return { ...run, rotateToUnauthorizedToken: () => useAccount(accounts.unauthorized) };
  }

  return {
    ...pod.metadata,
    namespace,
    leases,
    start,
    maintain: (tables: Record<string, Entry>, options?: PodOptions) => start(tables, options).outcome,
    lease: (name: string) => unlessMissing(api<Lease>("GET", `${leases}/${name}`)),
    async remove() {
      for (const run of started) run.kill("SIGKILL");
      await api("DELETE", `/api/v1/namespaces/${namespace}`);
    },
  };
}

export type Pod = Awaited<ReturnType<typeof createPod>>;
