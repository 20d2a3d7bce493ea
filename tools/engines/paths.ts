/** Where each engine lives in the cache, and which version pair a run uses. Nothing here installs anything. */
import { accessSync, constants, statSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { flinkOf, hudiOf, VERSION_PAIRS } from "../../lib/model/versions/releases";
import type { FlinkVersion, Versions } from "../../lib/model/versions/versions";

export type { FlinkVersion };

/** The tests name a pair by its Flink. */
export const FLINK_VERSIONS = VERSION_PAIRS.map(({ flink }) => flink).sort();
export const pairOf = (version: FlinkVersion): Versions => VERSION_PAIRS.find(({ flink }) => flink === version)!;

export const CHECKOUT = resolve(__dirname, "../..");

/** The pair that `FLINK_HUDI_PAIR` names, in the shape of `FlinkPlatform`'s `versions`. */
export function versionPair(): Versions {
  const name = process.env.FLINK_HUDI_PAIR || "1.17";
  const pair = VERSION_PAIRS.find(({ flink }) => flink === name);
  if (!pair) {
    throw new Error(`FLINK_HUDI_PAIR is "${name}"; it must be ${FLINK_VERSIONS.join(" or ")}.`);
  }
  return pair;
}

export function cachePath(...parts: string[]): string {
  return resolve(process.env.FLINK_HUDI_CACHE || join(homedir(), ".cache", "pulumi-flink-hudi"), ...parts);
}

export const flinkHome = (version: FlinkVersion): string => cachePath(`flink-${flinkOf({ flink: version }).patch}`);
export const condaProgram = (name: string): string => cachePath("conda", "bin", name);
export const java11Home = (): string => cachePath("conda", "lib", "jvm");
/** The Java of that release's official image. */
export const javaHome = (version = versionPair().flink): string =>
  flinkOf({ flink: version }).java === 11 ? java11Home() : cachePath("conda-java-17", "lib", "jvm");
export const mavenRepository = (): string => cachePath("maven");
export const operatorHome = (): string => cachePath("operator");
/** A folder with the `lib` and the `crds` of a newer operator than the registries have, for the cluster to run. */
export const suppliedOperator = (): string | undefined =>
  process.env.FLINK_HUDI_OPERATOR ? resolve(process.env.FLINK_HUDI_OPERATOR) : undefined;
export const kafkaHome = (): string => cachePath("kafka");

export const sparkHome = (version: FlinkVersion): string => cachePath(`spark-${hudiOf(pairOf(version)).spark.patch}`);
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
