import { join } from "node:path";
import { operatorHome, suppliedOperator } from "../../../tools/engines";
import { serveControl } from "./control";
import { installCrds } from "./engines/crds";
import { startDns } from "./engines/dns";
import { startKafka } from "../../jvm/support/kafka/broker";
import { startApiServer, startControllers } from "./engines/kubernetes";
import { startMavenRepository } from "./engines/maven";
import { ADMISSION_POLICY_FLAGS, isTooNewForOperator, presentNewerFlinkAsKnown } from "./engines/newer-flink";
import { startOperator } from "./engines/operator";
import { startS3 } from "./engines/s3";
import { createNetwork } from "./network";
import { PodRunner } from "./pods/runner";
import { startService } from "./services";

/** Starts every engine in this process's namespaces. They all end when the PID namespace does. */
export async function startCluster(): Promise<void> {
  await createNetwork();
  const pods = new PodRunner();
  const startKubernetes = async () => {
    const newerFlink = isTooNewForOperator();
    await startApiServer(newerFlink ? ADMISSION_POLICY_FLAGS : []);
    await installCrds(join(suppliedOperator() ?? operatorHome(), "crds"), "-v1.yml");
    void pods.run();
    await Promise.all([startControllers(), startOperator(), newerFlink && presentNewerFlinkAsKnown()]);
  };
  await Promise.all([startKafka(), startKubernetes(), startS3(), startMavenRepository(), startDns()]);

  await serveControl({
    killContainer: ({ namespace, pod, container, signal }) => pods.worker(namespace, pod).kill(container, signal),
    registerImage: ({ name, ...image }) => pods.images.register(name, image),
    startService: ({ name }) => startService(name),
  });
}
