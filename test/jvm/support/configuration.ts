/** Flink's configuration file, under the name that the release reads. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { versionPair } from "../../../tools/engines";

export function writeConfiguration(folder: string, settings: Record<string, string>): void {
  const isYaml = !versionPair().flink.startsWith("1.");
  const lines = Object.entries(settings).map(([key, value]) => `${key}: ${isYaml ? JSON.stringify(value) : value}\n`);
  writeFileSync(join(folder, isYaml ? "config.yaml" : "flink-conf.yaml"), lines.join(""));
}
