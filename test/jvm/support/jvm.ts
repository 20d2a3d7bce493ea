/** Starts the runtime jar's mains as pods do: beside the Flink and Hudi of the pair under test. */
import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { statePath } from "./layout";
import {
  CHECKOUT,
  flinkHome,
  type FlinkVersion,
  javaOptions,
  javaProgram,
  pipelineJars,
  versionPair,
} from "../../../tools/engines";

export const RUNTIME_JAR = join(CHECKOUT, "runtime", "flink-hudi-runtime.jar");
export const MAINTENANCE_JAR = join(CHECKOUT, "runtime", "flink-hudi-maintenance.jar");

export interface Exit {
  readonly code: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

export interface Jvm {
  readonly exit: Promise<Exit>;
  stdout(): string;
  readonly kill: (signal: NodeJS.Signals) => void;
}

/** A new folder that goes with the cluster. Outside its network namespace this throws, so no JVM starts there. */
export function scratch(name: string): string {
  mkdirSync(statePath("runtime"), { recursive: true });
  return mkdtempSync(statePath("runtime", `${name}-`));
}

export function writeJson(name: string, value: unknown): string {
  const file = join(scratch("input"), name);
  writeFileSync(file, JSON.stringify(value));
  return file;
}

export function engineClassPath(flink: FlinkVersion = versionPair().flink): string {
  return [join(flinkHome(flink), "lib", "*"), ...pipelineJars(flink)].join(delimiter);
}

/** The JVM gets `env` and nothing of this process's, so it has no credentials, and an ASCII locale as a pod may. */
export function startJava(args: string[], env: Record<string, string> = {}, flink = versionPair().flink): Jvm {
  const options = [
    ...["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", `-Djava.io.tmpdir=${scratch("tmp")}`],
    ...["-Djol.skipHotspotSAAttach=true", "-Djol.skipDynamicAttach=true"],
  ];
  const child = spawn(javaProgram("java", flink), [...javaOptions(flink), ...options, ...args], {
    env: { PATH: "/usr/bin:/bin", AWS_EC2_METADATA_DISABLED: "true", ...env },
  });
  const output = { stdout: "", stderr: "" };
  child.stdout.setEncoding("utf8").on("data", (text) => (output.stdout += text));
  child.stderr.setEncoding("utf8").on("data", (text) => (output.stderr += text));
  return {
    exit: new Promise((resolve, reject) =>
      child.on("error", reject).on("close", (code) => resolve({ code, ...output })),
    ),
    stdout: () => output.stdout,
    kill: (signal) => child.kill(signal),
  };
}

/** Fails with the program's output, which a comparison of exit codes would not show. */
export function succeeded<T extends Exit>(exit: T): T {
  if (exit.code !== 0) throw new Error(`Exit code ${exit.code}:\n${exit.stdout}\n${exit.stderr.slice(-12_000)}`);
  return exit;
}
