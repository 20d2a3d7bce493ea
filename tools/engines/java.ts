/** Starts Java as the pods of a Flink release do. */
import { join } from "node:path";
import { javaOptionsOf } from "../../lib/manifests/java";
import { javaHome, pairOf, versionPair } from "./paths";

export function javaProgram(name: "java" | "javac" | "jar", flink = versionPair().flink): string {
  return join(javaHome(flink), "bin", name);
}

export function javaOptions(flink = versionPair().flink): string[] {
  return javaOptionsOf(pairOf(flink));
}
