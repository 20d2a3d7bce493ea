/** Runs Maintenance as a pod would, against the cluster's real API server, with a Role of four verbs. */
import { execFileSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { copyFileSync, cpSync, existsSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { api, unlessMissing } from "../../../cluster/local/api";
import { API_SERVER, caPath } from "../../../cluster/local/layout";
import { waitFor } from "../../support/wait";
import { java11Home } from "../../../../tools/engines";
import {
  engineClassPath,
  type Exit,
  type Jvm,
  MAINTENANCE_JAR,
  scratch,
  startJava,
  writeJson,
} from "../../support/jvm";
import { type Table, WRITER_OPTIONS } from "./tables";

export interface Lease {
  metadata: { name: string; ownerReferences?: object[] };
  spec: { holderIdentity: string; leaseDurationSeconds: number; renewTime?: string };
}

export type Entry = Table & {
  compact?: boolean;
  clean?: boolean;
  archive?: boolean;
  drain?: boolean;
  retention?: object;
};
export type Summary = Record<"status" | "error", string> & Record<"plans" | "cleaned" | "archived", number>;
export type Outcome = Exit & { readonly tables: Record<string, Summary> };

export interface RunOptions {
  readonly tableTimeoutSeconds?: number;
  readonly env?: Record<string, string>;
  /** One that has no Role. */
  readonly unauthorized?: boolean;
}

const SUMMARY =
  /^table=(\S+) status=(ok|absent|skipped|failed) plans=(\d+) cleaned=(\d+) archived=(\d+) seconds=\d+\.\d(?: error=(".+"))?$/;

/** Throws on any other line: standard output holds summaries alone. */
function summaries(stdout: string): Record<string, Summary> {
  const tables: Record<string, Summary> = {};
  for (const line of stdout.split("\n").filter(Boolean)) {
    const [, name, status, plans, cleaned, archived, error] = SUMMARY.exec(line) ?? [];
    if (!name || name in tables) throw new Error(`Not the one summary of a table: ${line}`);
    const counts = { plans: Number(plans), cleaned: Number(cleaned), archived: Number(archived) };
    tables[name] = { status: status!, ...counts, error: error ? (JSON.parse(error) as string) : "" };
  }
  return tables;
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

  const faults = scratch("faults");
  const sources = ["FaultyFileSystem.java", "FailingWriteStatus.java"].map((file) => join(__dirname, file));
  const classPath = engineClassPath();
  execFileSync(join(java11Home(), "bin", "javac"), ["-proc:none", "-d", faults, "-cp", classPath, ...sources]);

  const leases = `/apis/coordination.k8s.io/v1/namespaces/${namespace}/leases`;
  const started: Jvm[] = [];

  /** Each table's Lease has the table's name. */
  function start(tables: Record<string, Entry>, { tableTimeoutSeconds = 300, env, unauthorized }: RunOptions = {}) {
    const entries = Object.entries(tables).map(([name, table]) => ({
      ...{ name, lease: name, compact: true, clean: true, archive: true, ...table },
      path: table.path.includes("://") ? table.path : `file://${table.path}`,
      options: { ...WRITER_OPTIONS, ...table.options },
    }));
    const account = scratch("account");
    const useAccount = (source: string) => cpSync(source, account, { recursive: true });
    useAccount(unauthorized ? accounts.unauthorized : accounts.permitted);
    const jvm = startJava(
      [
        `-Dflinkhudi.serviceAccountDir=${account}`,
        ...["-cp", [MAINTENANCE_JAR, classPath, faults].join(delimiter), "flinkhudi.maintenance.Maintenance"],
        writeJson("maintenance.json", { threads: 2, tableTimeoutSeconds, tables: entries }),
      ],
      {
        KUBERNETES_SERVICE_HOST: API_SERVER.host,
        KUBERNETES_SERVICE_PORT: String(API_SERVER.port),
        POD_NAME: pod.metadata.name,
        POD_NAMESPACE: namespace,
        POD_UID: pod.metadata.uid,
        ...env,
      },
    );
    started.push(jvm);
    const outcome: Promise<Outcome> = jvm.exit.then((exit) => ({ ...exit, tables: summaries(exit.stdout) }));
    const rotateToUnauthorizedToken = () => useAccount(accounts.unauthorized);
    return { outcome, kill: jvm.kill, reported: () => summaries(jvm.stdout()), rotateToUnauthorizedToken };
  }

  return {
    ...pod.metadata,
    namespace,
    leases,
    start,
    maintain: (tables: Record<string, Entry>, options?: RunOptions) => start(tables, options).outcome,
    lease: (name: string) => unlessMissing(api<Lease>("GET", `${leases}/${name}`)),
    async remove() {
      for (const jvm of started) jvm.kill("SIGKILL");
      await api("DELETE", `/api/v1/namespaces/${namespace}`);
    },
  };
}

export type Pod = Awaited<ReturnType<typeof createPod>>;

/** Options under which the storage fails the calls that match; see FaultyFileSystem.java. */
export function failAt(call: RegExp): Record<string, string> {
  return {
    "hadoop.fs.file.impl": "FaultyFileSystem",
    "hadoop.fs.file.impl.disable.cache": "true",
    "hadoop.fault.at": call.source,
  };
}

/** Options under which the storage hangs at the calls that match, until `resume`. */
export function hangAt(call: RegExp) {
  const gate = join(scratch("gate"), "gate");
  return {
    options: { ...failAt(call), "hadoop.fault.gate": gate },
    reached: () => waitFor(`the storage to be asked to ${call.source}`, () => existsSync(gate), 60_000),
    resume: () => rmSync(gate),
  };
}
