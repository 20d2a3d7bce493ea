/** The Flink Kubernetes operator, watching every namespace. */
import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import {
  flinkHome,
  java11Home,
  operatorHome,
  suppliedOperator,
  toolPath,
  versionPair,
} from "../../../../tools/engines";
import { API_SERVER, kubeconfigPath } from "../layout";
import { LIGHT_JVM, Server, stateFolder } from "../../../jvm/support/processes";
import { consoleLogging } from "../../../jvm/support/log4j";

export async function startOperator(): Promise<void> {
  const folder = stateFolder("flink-operator");
  const settings = {
    "kubernetes.operator.reconcile.interval": "5 s",
    "kubernetes.operator.observer.progress-check.interval": "2 s",
    "kubernetes.operator.observer.rest-ready.delay": "2 s",
    "kubernetes.operator.rate-limiter.limit": 0,
    "kubernetes.operator.health.probe.enabled": false,
    // Pods get their default logging from the operator's folder, which Flink would look for in /opt/flink/conf.
    "$internal.deployment.config-dir": folder,
  };
  const lines = Object.entries(settings).map(([key, value]) => `${key}: ${value}\n`);
  writeFileSync(join(folder, "flink-conf.yaml"), lines.join(""));
  const podLogging = "log4j-console.properties";
  copyFileSync(join(flinkHome(versionPair().flink), "conf", podLogging), join(folder, podLogging));

  const operator = new Server(
    "flink-operator",
    suppliedOperator() ? toolPath("java") : join(java11Home(), "bin", "java"),
    [
      ...LIGHT_JVM,
      "-Xmx512m",
      consoleLogging(folder, "INFO"),
      `-Djava.io.tmpdir=${stateFolder("flink-operator", "tmp")}`,
      // A Service's name resolves to its pod here, so the answer changes when the pod does.
      "-Dsun.net.inetaddr.ttl=0",
      `-Djava.security.properties=${noNegativeDnsCache(folder)}`,
      ...[
        "-cp",
        join(suppliedOperator() ?? operatorHome(), "lib", "*"),
        "org.apache.flink.kubernetes.operator.FlinkOperator",
      ],
    ],
    // An operator that believes itself outside Kubernetes looks for every JobManager on localhost.
    { KUBECONFIG: kubeconfigPath(), FLINK_CONF_DIR: folder, KUBERNETES_SERVICE_HOST: API_SERVER.host },
  );
  await operator.ready(() => operator.output().includes("'flinkdeploymentcontroller' controller started"));
}

function noNegativeDnsCache(folder: string): string {
  const file = join(folder, "java.security");
  writeFileSync(file, "networkaddress.cache.negative.ttl=0\n");
  return file;
}
