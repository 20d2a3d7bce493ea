/**
 * The cluster's addresses, credentials and files. It has a network namespace to itself, so ports are fixed;
 * only the run folder differs between runs, and `FLINK_HUDI_RUN` hands it to every process inside.
 */
import { join } from "node:path";

/** The bridge that pods hang on. Everything that a pod may reach listens here. */
export const GATEWAY = "127.1.0.1";

export const API_SERVER = { host: GATEWAY, port: 6443, adminToken: "local-cluster-admin" } as const;
export const KAFKA = { host: GATEWAY, port: 9092 } as const;
/** The same broker, which here asks for a client certificate and for SCRAM. */
export const SECURED_KAFKA = { host: GATEWAY, port: 9094, username: "lake", password: `p"a;s's\\ \${w}=rd;` } as const;
export const S3 = {
  host: GATEWAY,
  port: 8333,
  region: "us-east-1",
  accessKeyId: "local-access-key",
  secretAccessKey: "local-secret-key",
} as const;
export const MAVEN = {
  host: GATEWAY,
  port: 8443,
  path: "/maven2",
  username: "builder",
  password: "local-maven-password",
} as const;

/** These start when a test asks for them. */
export const METASTORE = { host: GATEWAY, port: 9083 } as const;
export const ZOOKEEPER = { host: GATEWAY, port: 2181 } as const;
export const HDFS = { host: GATEWAY, port: 8020, realm: "LAKE.TEST" } as const;
export const POSTGRES = { host: GATEWAY, port: 5432, username: "lake", password: `d'b";\${x}\\pass` } as const;

/** On the cluster's own loopback, which pods cannot reach. */
export const CONTROL = { host: "127.0.0.1", port: 7070 } as const;
export const TABLE_READER = { host: "127.0.0.1", port: 7071 } as const;

export function runFolder(): string {
  const folder = process.env.FLINK_HUDI_RUN;
  if (!folder) throw new Error("This needs the local cluster: start it through `tsx test/cluster/run.ts`.");
  return folder;
}

/** Kept after the run. */
export const logPath = (...parts: string[]): string => join(runFolder(), "logs", ...parts);
/** Deleted after the run. */
export const statePath = (...parts: string[]): string => join(runFolder(), "state", ...parts);

export type TlsServer = "kubernetes" | "maven" | "kafka";

export const kubeconfigPath = (): string => statePath("kubeconfig");
export const caPath = (server: TlsServer): string => statePath("tls", `${server}-ca.crt`);
export const containerLogPath = (namespace: string, pod: string, container: string): string =>
  logPath("pods", namespace, pod, `${container}.log`);
