/** Where each engine lives in the cache, and which version pair a run uses. Nothing here installs anything. */
import { accessSync, constants, statSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join, resolve } from "node:path";

export const FLINK_RELEASES = { "1.17": "1.17.2", "1.20": "1.20.1" } as const;
export type FlinkVersion = keyof typeof FLINK_RELEASES;
export const FLINK_VERSIONS = Object.keys(FLINK_RELEASES) as FlinkVersion[];

const PAIRS = { "1.17": { flink: "1.17", hudi: "0.14" }, "1.20": { flink: "1.20", hudi: "1.2" } } as const;
export type VersionPair = (typeof PAIRS)[FlinkVersion];

export const CHECKOUT = resolve(__dirname, "../..");

/** The pair that `FLINK_HUDI_PAIR` names, in the shape of `FlinkPlatform`'s `versions`. */
export function versionPair(): VersionPair {
  const name = process.env.FLINK_HUDI_PAIR || "1.17";
  if (!Object.hasOwn(PAIRS, name)) {
    throw new Error(`FLINK_HUDI_PAIR is "${name}"; it must be ${FLINK_VERSIONS.join(" or ")}.`);
  }
  return PAIRS[name as FlinkVersion];
}

export function cachePath(...parts: string[]): string {
  return resolve(process.env.FLINK_HUDI_CACHE || join(homedir(), ".cache", "pulumi-flink-hudi"), ...parts);
}

export const flinkHome = (version: FlinkVersion): string => cachePath(`flink-${FLINK_RELEASES[version]}`);
export const condaProgram = (name: string): string => cachePath("conda", "bin", name);
export const java11Home = (): string => cachePath("conda", "lib", "jvm");
export const mavenRepository = (): string => cachePath("maven");
export const operatorHome = (): string => cachePath("operator");
export const kafkaHome = (): string => cachePath("kafka");

export const SPARK_RELEASES = { "1.17": "3.4.4", "1.20": "3.5.5" } as const;
export const sparkHome = (version: FlinkVersion): string => cachePath(`spark-${SPARK_RELEASES[version]}`);
export const serviceProgram = (name: string, folder = "bin"): string => cachePath("conda-services", folder, name);
export const serviceHome = (name: "metastore" | "zookeeper" | "hdfs" | "prometheus-crds"): string => cachePath(name);

export function findOnPath(program: string): string | undefined {
  return (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => resolve(folder, program))
    .find(isProgram);
}

/** A program that the machine itself must have. */
export function requireOnPath(program: string, hint: string): string {
  const path = findOnPath(program);
  if (!path) throw new Error(`The engine tests need \`${program}\` on PATH: ${hint}.`);
  return path;
}

export function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
