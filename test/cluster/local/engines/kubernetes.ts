/** The control plane: etcd, the API server with RBAC, and the controllers that workloads need. */
import { generateKeyPairSync } from "node:crypto";
import { writeFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { pipeline } from "node:stream";
import { stringify } from "yaml";
import { condaProgram } from "../../../../tools/engines";
import { api } from "../api";
import { API_SERVER, caPath, kubeconfigPath } from "../layout";
import { accepts, Server, stateFolder } from "../../../jvm/support/processes";
import { issueCertificate } from "../../../jvm/support/kafka/certificates";

const ETCD = "http://127.0.0.1:2379";

const CONTROLLERS = [
  "cronjob-controller",
  "deployment-controller",
  "garbage-collector-controller",
  "job-controller",
  "namespace-controller",
  "replicaset-controller",
  "root-ca-certificate-publisher-controller",
  "serviceaccount-controller",
  "ttl-after-finished-controller",
];

export async function startApiServer(moreFlags: string[]): Promise<void> {
  const etcd = new Server("etcd", condaProgram("etcd"), [
    `--listen-client-urls=${ETCD}`,
    `--advertise-client-urls=${ETCD}`,
    "--listen-peer-urls=http://127.0.0.1:2380",
  ]);
  const tls = await issueCertificate("kubernetes");
  const tokens = join(stateFolder("kube-apiserver"), "tokens.csv");
  writeFileSync(tokens, `${API_SERVER.adminToken},admin,admin,system:masters\n`);
  const signingKey = join(stateFolder("kube-apiserver"), "service-accounts.key");
  const { privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
  writeFileSync(signingKey, privateKey.export({ type: "pkcs1", format: "pem" }));
  writeKubeconfig();
  await etcd.ready(() => accepts({ host: "127.0.0.1", port: 2379 }));

  await new Server("kube-apiserver", condaProgram("kube-apiserver"), [
    `--etcd-servers=${ETCD}`,
    `--bind-address=${API_SERVER.host}`,
    `--advertise-address=${API_SERVER.host}`,
    `--secure-port=${API_SERVER.port}`,
    `--tls-cert-file=${tls.certFile}`,
    `--tls-private-key-file=${tls.keyFile}`,
    `--token-auth-file=${tokens}`,
    "--authorization-mode=RBAC",
    "--service-account-issuer=https://kubernetes.default.svc",
    `--service-account-key-file=${signingKey}`,
    `--service-account-signing-key-file=${signingKey}`,
    "--service-cluster-ip-range=127.2.0.0/16",
    "--endpoint-reconciler-type=none",
    // The cache needs progress notifications that this etcd lacks, and Flink's watches then fail.
    "--watch-cache=false",
    "--enable-priority-and-fairness=false",
    "--profiling=false",
    ...moreFlags,
  ]).ready(async () => (await api("GET", "/api/v1/namespaces/default")) && api("GET", RBAC_BOOTSTRAPPED));
  // The port of the Service kubernetes.default.
  createServer((client) => pipeline(client, connect(API_SERVER), client, () => {})).listen(443, API_SERVER.host);
}

const RBAC_BOOTSTRAPPED = "/apis/rbac.authorization.k8s.io/v1/clusterrolebindings/system:discovery";

/** Start it after the CRDs are in: the garbage collector looks for new kinds only every 30 s. */
export async function startControllers(): Promise<void> {
  await new Server("kube-controller-manager", condaProgram("kube-controller-manager"), [
    `--kubeconfig=${kubeconfigPath()}`,
    `--controllers=${CONTROLLERS.join(",")}`,
    `--root-ca-file=${caPath("kubernetes")}`,
    "--secure-port=0",
    "--leader-elect=false",
    "--kube-api-qps=200",
    "--kube-api-burst=400",
  ]).ready(() => api("GET", "/api/v1/namespaces/default/serviceaccounts/default"));
}

function writeKubeconfig(): void {
  const server = `https://${API_SERVER.host}:${API_SERVER.port}`;
  const kubeconfig = {
    apiVersion: "v1",
    kind: "Config",
    clusters: [{ name: "local", cluster: { server, "certificate-authority": caPath("kubernetes") } }],
    users: [{ name: "admin", user: { token: API_SERVER.adminToken } }],
    contexts: [{ name: "local", context: { cluster: "local", user: "admin" } }],
    "current-context": "local",
  };
  writeFileSync(kubeconfigPath(), stringify(kubeconfig));
}
