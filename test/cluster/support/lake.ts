/** What a user sets up before the first `pulumi up`: a namespace with Secrets, a bucket and a topic. */
import { endpoints, GiveUp, kafka, kubernetes, type PulumiResult, s3 } from "../local";
import { isTooNewForOperator } from "../local/engines/newer-flink";

/** Gives the stack configuration that points the root project, or a test's own, at them. All take the one name. */
export async function prepareLake(name: string, partitions: number) {
  const { versions, bootstrapServers, s3: storage, maven } = endpoints();
  await kubernetes.createNamespace(name);
  await Promise.all([
    kubernetes.createSecret(name, "s3", {
      AWS_ACCESS_KEY_ID: storage.accessKeyId,
      AWS_SECRET_ACCESS_KEY: storage.secretAccessKey,
    }),
    kubernetes.createSecret(name, "maven", { username: maven.username, password: maven.password }),
    kubernetes.createSecret(name, "maven-ca", { "ca.crt": maven.ca }),
    s3.createBucket(name),
    kafka.createTopic(name, partitions),
  ]);
  return {
    flinkVersion: versions.flink,
    namespace: name,
    createNamespace: false,
    stateUri: `s3a://${name}/flink`,
    warehouseUri: `s3a://${name}/warehouse`,
    bootstrapServers,
    topic: name,
    partitions,
    s3: { endpoint: storage.endpoint, region: storage.region, credentialsSecret: "s3" },
    maven: { url: maven.url, credentialsSecret: "maven", caSecret: "maven-ca" },
    // Once a day and twelve hours from now, so that maintenance runs only when it is started by hand.
    schedule: `0 ${(new Date().getUTCHours() + 12) % 24} * * *`,
  };
}

/** Fails with Pulumi's output and the namespace's logs, which an exit code would not show. */
export async function succeeded(namespace: string, operation: Promise<PulumiResult>): Promise<PulumiResult> {
  const result = await operation;
  if (result.exitCode === 0) return result;
  throw new Error(
    `Pulumi exited with ${result.exitCode}:\n${result.output}\n${await kubernetes.describeNamespace(namespace)}`,
  );
}

/** Runs a Job from the CronJob, and gives its summary lines. A failure also ends any wait that it is part of. */
export async function maintain(namespace: string, cronJob: string): Promise<string[]> {
  const { exitCode, log } = await kubernetes.runJob(namespace, cronJob);
  if (exitCode !== 0) throw new GiveUp(`Maintenance exited with ${exitCode}:\n${log}`);
  return log.split("\n").filter((line) => line.startsWith("table="));
}

/** The namespace's objects, less those that `prepareLake` and Kubernetes itself put there. */
export async function leftovers(namespace: string): Promise<string[]> {
  const kinds =
    "FlinkDeployment Deployment ReplicaSet Pod Service CronJob Job Lease ConfigMap ServiceAccount Role RoleBinding";
  const lists = await Promise.all(
    (kinds.split(" ") as kubernetes.Kind[]).map(async (kind) =>
      (await kubernetes.list(kind, namespace)).map(({ metadata }) => `${kind}/${metadata.name}`),
    ),
  );
  return lists.flat().filter((name) => name !== "ServiceAccount/default" && name !== "ConfigMap/kube-root-ca.crt");
}

/** For an operator that does not know its Flink, the local cluster stores another `flinkVersion` than it is given, which Pulumi takes for drift. */
export function realSteps({ steps }: PulumiResult): PulumiResult["steps"] {
  const drifts = isTooNewForOperator();
  return steps.filter(({ op, type }) => !(drifts && op === "update" && type.endsWith(":FlinkDeployment")));
}
