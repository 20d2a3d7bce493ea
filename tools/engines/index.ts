/** Installs the engines into a cache outside the checkout, and says where they are. */
import { installCondaEngines, installTool } from "./conda";
import { installFlink } from "./flink";
import { installHudiRs } from "./hudi-rs";
import { FLINK_VERSIONS, versionPair } from "./paths";
import { installPipelineJars } from "./pipeline-jars";
import { installPlannerJars } from "./planner-jars";
import { installPulumi } from "./pulumi";
import { installKafka, installOperator } from "./servers";
import { installServices } from "./services";

export { toolPath } from "./conda";
export * from "./paths";
export { listedJars, type PipelineJar, pipelineJars } from "./pipeline-jars";
export { pulumiProgram } from "./pulumi";

export const PARTS = {
  /** Java 11, both Flink releases and their pipeline jars, and hudi-rs: all that a test with no cluster needs. */
  async flink() {
    await installCondaEngines();
    for (const version of FLINK_VERSIONS) {
      await installFlink(version);
      await installPipelineJars(version);
      await installPipelineJars(version, "jdbc");
    }
    await installPipelineJars(versionPair().flink, "avro");
    await installPlannerJars(versionPair().flink);
    await installHudiRs();
  },
  async cluster() {
    await installCondaEngines();
    await installOperator();
    await installKafka();
    await installTool("actionlint");
  },
  pulumi: installPulumi,
  services: installServices,
};
export type Part = keyof typeof PARTS;

const USUAL: readonly Part[] = [
  "flink",
  "cluster",
  "pulumi",
  ...(process.env.FLINK_HUDI_LONG ? ["services" as const] : []),
];

/** Pulumi compiles while the rest downloads. */
export async function install(parts = USUAL): Promise<void> {
  if (process.platform !== "linux") throw new Error("The engine tests run on Linux only: pods are Linux namespaces.");
  const downloads = async () => {
    for (const part of parts) if (part !== "pulumi") await PARTS[part]();
  };
  await Promise.all([downloads(), parts.includes("pulumi") && PARTS.pulumi()]);
}
