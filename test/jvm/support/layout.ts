/**
 * A sandbox's addresses and files. It has a network namespace to itself, so ports are fixed; only the run folder differs
 * between runs, and `FLINK_HUDI_RUN` hands it to every process inside.
 */
import { join } from "node:path";

/** Servers listen here. In the cluster it is the bridge that pods hang on. */
export const GATEWAY = "127.1.0.1";

export const KAFKA = { host: GATEWAY, port: 9092 } as const;
/** The same broker, which here asks for a client certificate and for SCRAM. */
export const SECURED_KAFKA = { host: GATEWAY, port: 9094, username: "lake", password: `p"a;s's\\ \${w}=rd;` } as const;

export function runFolder(): string {
  const folder = process.env.FLINK_HUDI_RUN;
  if (!folder) throw new Error("This needs a sandbox: start it through test/jvm/run.ts or test/cluster/run.ts.");
  return folder;
}

/** Kept after the run. */
export const logPath = (...parts: string[]): string => join(runFolder(), "logs", ...parts);
/** Deleted after the run. */
export const statePath = (...parts: string[]): string => join(runFolder(), "state", ...parts);

export type TlsServer = "kubernetes" | "maven" | "kafka";

export const caPath = (server: TlsServer): string => statePath("tls", `${server}-ca.crt`);
