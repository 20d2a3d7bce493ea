/** The jars that `check --planner` fetches, as `runtime/jars/planner-<version>.txt` lists them. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { copyJars } from "./maven";
import { cachePath, CHECKOUT, type FlinkVersion } from "./paths";
import { ensure } from "./step";

export const plannerJarFolder = (version: FlinkVersion): string => cachePath(`planner-jars-${version}`);

export function installPlannerJars(version: FlinkVersion): Promise<void> {
  const list = readFileSync(join(CHECKOUT, "runtime", "jars", `planner-${version}.txt`), "utf8");
  const coordinates = list.match(/^[^@\n]+/gm)!;
  const folder = plannerJarFolder(version);
  return ensure({
    title: `The planner's jars for Flink ${version} (Maven Central)`,
    folder,
    recipe: coordinates,
    build: (scratch) => copyJars(coordinates, folder, { scratch, withDependencies: false }),
  });
}
