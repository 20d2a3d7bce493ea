/** The two Java servers: the Flink operator with its CRDs, and Kafka. */
import { renameSync } from "node:fs";
import { join } from "node:path";
import { installCondaEngines, installTool } from "./conda";
import { copyJars } from "./maven";
import { java11Home, kafkaHome, operatorHome } from "./paths";
import { ensure, run } from "./step";

const OPERATOR = "org.apache.flink:flink-kubernetes-operator:1.7.0";
/** A later release than the operator's, because its CRD knows `v1_20`. */
const CRD_RELEASE = "1.10.0";
const KAFKA = [
  "org.apache.kafka:kafka_2.13:4.1.2",
  "org.apache.logging.log4j:log4j-slf4j-impl:2.24.3",
  "org.apache.logging.log4j:log4j-core:2.24.3",
];

export function installOperator(): Promise<void> {
  return ensure({
    title: "Flink operator and its CRDs (Maven Central)",
    folder: operatorHome(),
    recipe: [OPERATOR, CRD_RELEASE],
    async build(scratch) {
      await copyJars([OPERATOR], join(operatorHome(), "lib"), { scratch, withDependencies: true });
      const api = "flink-kubernetes-operator-api";
      await copyJars([`org.apache.flink:${api}:${CRD_RELEASE}`], scratch, { scratch, withDependencies: false });
      await installCondaEngines();
      const jar = join(java11Home(), "bin", "jar");
      await run(jar, ["xf", `${api}-${CRD_RELEASE}.jar`, "META-INF/fabric8"], { cwd: scratch });
      renameSync(join(scratch, "META-INF", "fabric8"), join(operatorHome(), "crds"));
    },
  });
}

export async function installKafka(): Promise<void> {
  await installTool("java");
  await ensure({
    title: "Kafka (Maven Central)",
    folder: kafkaHome(),
    recipe: KAFKA,
    build: (scratch) => copyJars(KAFKA, join(kafkaHome(), "lib"), { scratch, withDependencies: true }),
  });
}
