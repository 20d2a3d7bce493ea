import type { Container, Pod, PodSpec } from "kubernetes-types/core/v1";
import { CHECKOUT } from "../../../tools/engines";
import { endpoints, kubernetes, waitFor } from "./index";

const namespace = `pod-runner-${Date.now()}`;
const { image } = endpoints();

const shell = (script: string, more: Partial<Container> = {}): Container => ({
  name: "main",
  image,
  command: ["bash", "-c", script],
  ...more,
});

async function start(name: string, spec: PodSpec, metadata: object = {}) {
  await kubernetes.apply({
    kind: "Pod",
    metadata: { namespace, name, ...metadata },
    spec: { restartPolicy: "Never", ...spec },
  });
}

async function run(name: string, spec: PodSpec, metadata?: object) {
  await start(name, spec, metadata);
  return kubernetes.podResult(namespace, name, 60_000);
}

const statusOf = async (pod: string) => (await kubernetes.get<Pod>("Pod", namespace, pod))?.status;
const printed = (pod: string, text: string) =>
  waitFor(`${pod} to print ${text}`, () => kubernetes.podLog(namespace, pod, "main").includes(text));

beforeAll(async () => {
  await kubernetes.createNamespace(namespace);
  await kubernetes.createSecret(namespace, "keys", { user: "ann", password: "$(A) it's" });
  await kubernetes.apply({
    kind: "ConfigMap",
    metadata: { namespace, name: "files" },
    data: { text: "plain", other: "left out" },
    binaryData: { bytes: Buffer.from([0, 255]).toString("base64") },
  });
});
afterAll(() => kubernetes.remove("Namespace", namespace, namespace));

test("variables are resolved and expanded as a kubelet does it", async () => {
  const { log } = await run("variables", {
    containers: [
      {
        name: "main",
        image,
        args: [
          "printf",
          "%s\\n",
          "$(B)",
          "$$(A)",
          "$(PASSWORD)",
          "$(ABSENT)",
          "$(FLINK_HOME)",
          "$(K_user) $(POD) $(MIB)",
        ],
        resources: { limits: { memory: "1Gi" } },
        envFrom: [{ prefix: "K_", secretRef: { name: "keys" } }],
        env: [
          { name: "A", value: "a" },
          { name: "B", value: "$(A) $(POD)" },
          { name: "POD", valueFrom: { fieldRef: { fieldPath: "metadata.name" } } },
          { name: "MIB", valueFrom: { resourceFieldRef: { resource: "limits.memory", divisor: "1Mi" } } },
          { name: "PASSWORD", valueFrom: { secretKeyRef: { name: "keys", key: "password" } } },
          { name: "ABSENT", valueFrom: { secretKeyRef: { name: "none", key: "none", optional: true } } },
        ],
      },
    ],
  });
  expect(log).toBe("a $(POD)\n$(A)\n$(A) it's\n$(ABSENT)\n$(FLINK_HOME)\nann variables 1024\n");
});

test("volumes are mounted as declared, and init containers fill them in order", async () => {
  const work = { name: "work", mountPath: "/opt/flink/lib/extra" };
  const script =
    "cd /opt/flink/lib; cat extra/order /pod/note /one; ls /files; od -An -tx1 /files/b; touch extra/x /files/x";
  const { log } = await run(
    "volumes",
    {
      initContainers: ["first", "second"].map((name) =>
        shell(`echo ${name} >> lib/extra/order`, { name, volumeMounts: [work] }),
      ),
      containers: [
        shell(script, {
          volumeMounts: [
            { ...work, readOnly: true },
            { name: "pod", mountPath: "/pod" },
            { name: "files", mountPath: "/files" },
            { name: "keys", mountPath: "/one", subPath: "user" },
          ],
        }),
      ],
      volumes: [
        { name: "work", emptyDir: {} },
        { name: "keys", secret: { secretName: "keys" } },
        { name: "files", configMap: { name: "files", items: [{ key: "bytes", path: "b" }] } },
        {
          name: "pod",
          downwardAPI: { items: [{ path: "note", fieldRef: { fieldPath: "metadata.annotations['a/b']" } }] },
        },
      ],
    },
    { annotations: { "a/b": 'two "lines"\n$(X)\n' } },
  );
  expect(log).toMatch(/^first\nsecond\ntwo "lines"\n\$\(X\)\nannb\n 00 ff\n(touch.*Read-only file system\n){2}$/);
});

test("a container has its user, its memory limit, a read-only root and nothing of this machine", async () => {
  const script = `id; touch /tmp/x /opt/flink/x; ls ${CHECKOUT}; env; java -XX:+PrintFlagsFinal -version`;
  const { log } = await run("sealed", {
    securityContext: { runAsUser: 9999 },
    containers: [
      shell(script, { securityContext: { readOnlyRootFilesystem: true }, resources: { limits: { memory: "1Gi" } } }),
    ],
  });
  expect(log).toMatch(/^uid=9999\(flink\) gid=9999.*\n(touch.*Read-only file system\n){2}ls.*No such file/);
  expect(log).not.toMatch(/KUBECONFIG|FLINK_HUDI/);
  expect(log).toMatch(/MaxHeapSize += 268435456 /);
  expect(log).toContain('version "11.');
});

test("a pod has the rights of its own account, and no others", async () => {
  const metadata = { namespace, name: "reader" };
  await kubernetes.apply({ kind: "ServiceAccount", metadata });
  await kubernetes.apply({
    kind: "Role",
    metadata,
    rules: [{ apiGroups: [""], resources: ["configmaps"], verbs: ["list"] }],
  });
  await kubernetes.apply({
    kind: "RoleBinding",
    metadata,
    roleRef: { apiGroup: "rbac.authorization.k8s.io", kind: "Role", name: "reader" },
    subjects: [{ kind: "ServiceAccount", name: "reader" }],
  });
  const script = `cd /var/run/secrets/kubernetes.io/serviceaccount
    for kind in configmaps secrets; do
      curl -s -o /dev/null -w '%{http_code} ' --cacert ca.crt -H "Authorization: Bearer $(<token)" \\
        "https://$KUBERNETES_SERVICE_HOST:$KUBERNETES_SERVICE_PORT/api/v1/namespaces/$(<namespace)/$kind"
    done`;
  expect((await run("allowed", { serviceAccountName: "reader", containers: [shell(script)] })).log).toBe("200 403 ");
  expect((await run("denied", { containers: [shell(script)] })).log).toBe("403 403 ");
});

test("a Job retries a failing pod, and a failed init container stops the rest", async () => {
  const pod = {
    restartPolicy: "Never",
    initContainers: [shell("echo no; exit 7", { name: "init" })],
    containers: [shell("true")],
  };
  await kubernetes.apply({
    kind: "CronJob",
    metadata: { namespace, name: "failing" },
    spec: { schedule: "@daily", suspend: true, jobTemplate: { spec: { backoffLimit: 1, template: { spec: pod } } } },
  });
  const result = await kubernetes.runJob(namespace, "failing");
  expect(result).toMatchObject({ succeeded: false, attempts: [{ exitCode: 7 }, { exitCode: 7, log: "no\n" }] });
});

test("a killed container restarts, its Service finds it, and deletion gives it SIGTERM and then SIGKILL", async () => {
  const script = "trap 'echo TERM' TERM; echo up; while :; do sleep 0.1; done";
  const labels = { app: "server" };
  await start(
    "server",
    { restartPolicy: "Always", terminationGracePeriodSeconds: 2, containers: [shell(script)] },
    { labels },
  );
  await printed("server", "up\n");
  await kubernetes.killContainer(namespace, "server");
  await printed("server", "up\nup\n");
  await waitFor("the restart in the pod's status", async () => {
    const restarted = { ready: true, restartCount: 1, lastState: { terminated: { exitCode: 137 } } };
    expect((await statusOf("server"))?.containerStatuses).toMatchObject([restarted]);
    return true;
  });

  await kubernetes.apply({
    kind: "Service",
    metadata: { namespace, name: "server" },
    spec: { selector: labels, ports: [{ port: 1 }] },
  });
  const { log } = await run("client", { containers: [shell(`getent hosts server.${namespace}`)] });
  expect(log.split(" ")[0]).toBe((await statusOf("server"))?.podIP);

  await kubernetes.remove("Pod", namespace, "server");
  expect(kubernetes.podLog(namespace, "server", "main")).toBe("up\nup\nTERM\n");
});

test("a container that fails its start-up probe is stopped", async () => {
  const startupProbe = { tcpSocket: { port: 8081 }, periodSeconds: 1, failureThreshold: 2 };
  const containers = [shell("trap 'exit 3' TERM; while :; do sleep 0.1; done", { startupProbe })];
  expect(await run("deaf", { containers })).toMatchObject({ exitCode: 3 });
});

test("a pod waits for a Secret that does not exist yet", async () => {
  await start("early", { containers: [shell("echo $word", { envFrom: [{ secretRef: { name: "late" } }] })] });
  await waitFor("the pod to wait", async () =>
    JSON.stringify(await statusOf("early")).includes("CreateContainerConfigError"),
  );
  await kubernetes.createSecret(namespace, "late", { word: "here" });
  expect(await kubernetes.podResult(namespace, "early")).toMatchObject({ exitCode: 0, log: "here\n" });
});

test("an image must be known, and a field that the runner cannot honour keeps the pod from starting", async () => {
  const baked = { containers: [shell("head -1 lib/baked/LICENSE | wc -l", { image: `${namespace}/baked:1` })] };
  await expect(run("unknown", baked)).rejects.toThrow("ErrImagePull");
  await kubernetes.registerImage(`${namespace}/baked:1`, {
    from: image,
    files: { "/opt/flink/lib/baked/LICENSE": `${CHECKOUT}/LICENSE` },
  });
  expect(await run("baked", baked)).toMatchObject({ exitCode: 0, log: "1\n" });

  const probed = shell("true", { livenessProbe: { exec: { command: ["true"] } } });
  await expect(run("probed", { containers: [probed] })).rejects.toThrow(
    "cannot honour containers[main].livenessProbe.exec",
  );
});
