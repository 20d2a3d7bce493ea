/** The cluster's addresses, credentials and files, with those that any sandbox has. */
import { GATEWAY, logPath, statePath } from "../../jvm/support/layout";

export * from "../../jvm/support/layout";

export const API_SERVER = { host: GATEWAY, port: 6443, adminToken: "local-cluster-admin" } as const;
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

export const kubeconfigPath = (): string => statePath("kubeconfig");
export const containerLogPath = (namespace: string, pod: string, container: string): string =>
  logPath("pods", namespace, pod, `${container}.log`);
