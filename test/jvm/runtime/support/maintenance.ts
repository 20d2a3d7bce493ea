/** Runs Maintenance as a pod would. */
import { execFileSync } from "node:child_process";
import { existsSync, rmSync } from "node:fs";
import { delimiter, join } from "node:path";
import { waitFor } from "../../support/wait";
import { javaProgram } from "../../../../tools/engines";
import { engineClassPath, type Exit, MAINTENANCE_JAR, scratch, startJava, writeJson } from "../../support/jvm";
import { type Table, WRITER_OPTIONS } from "./tables";

export type Entry = Table & {
  compact?: boolean;
  clean?: boolean;
  archive?: boolean;
  drain?: boolean;
  retention?: object;
  /** It is from a CronJob's own file, so it has all its options. */
  whole?: boolean;
};
export type Summary = Record<"status" | "error", string> & Record<"plans" | "cleaned" | "archived", number>;
export type Outcome = Exit & { readonly tables: Record<string, Summary> };

export interface RunOptions {
  readonly tableTimeoutSeconds?: number;
  readonly env?: Record<string, string>;
  /** Beyond Hudi's own. */
  readonly jars?: readonly string[];
}

const SUMMARY =
  /^table=(\S+) status=(ok|absent|skipped|failed) plans=(\d+) cleaned=(\d+) archived=(\d+)((?: (?:clustered|expired)=\d+)*) seconds=\d+\.\d(?: error=(".+"))?$/;

/** Throws on any other line: standard output holds summaries alone. */
function summaries(stdout: string): Record<string, Summary> {
  const tables: Record<string, Summary> = {};
  for (const line of stdout.split("\n").filter(Boolean)) {
    const [, name, status, plans, cleaned, archived, more, error] = SUMMARY.exec(line) ?? [];
    if (!name || name in tables) throw new Error(`Not the one summary of a table: ${line}`);
    const counts = { plans: Number(plans), cleaned: Number(cleaned), archived: Number(archived) };
    const rarer = Object.fromEntries([...more!.matchAll(/(\w+)=(\d+)/g)].map(([, what, n]) => [what!, Number(n)]));
    tables[name] = { status: status!, ...counts, ...rarer, error: error ? (JSON.parse(error) as string) : "" };
  }
  return tables;
}

/** What a pod is told of its cluster. */
export interface PodIdentity {
  /** A folder with `token` and `ca.crt`. */
  readonly account: string;
  readonly server: { readonly host: string; readonly port: number };
  readonly namespace: string;
  readonly name: string;
  readonly uid: string;
}

let faults: string | undefined;

function compileFaults(): string {
  const classes = scratch("faults");
  const sources = ["FaultyFileSystem.java", "FailingWriteStatus.java"].map((file) => join(__dirname, file));
  execFileSync(javaProgram("javac"), ["-proc:none", "-d", classes, "-cp", engineClassPath(), ...sources]);
  return classes;
}

/** Each table's Lease has the table's name. */
export function startMaintenance(
  pod: PodIdentity,
  tables: Record<string, Entry>,
  { tableTimeoutSeconds = 300, env, jars = [] }: RunOptions = {},
) {
  const entries = Object.entries(tables).map(([name, table]) => ({
    ...{ name, lease: name, compact: true, clean: true, archive: true, ...table },
    path: table.path.includes("://") ? table.path : `file://${table.path}`,
    options: { ...(!table.whole && WRITER_OPTIONS), ...table.options },
  }));
  const classPath = [MAINTENANCE_JAR, engineClassPath(), ...jars, (faults ??= compileFaults())].join(delimiter);
  const jvm = startJava(
    [
      `-Dflinkhudi.serviceAccountDir=${pod.account}`,
      ...["-cp", classPath, "flinkhudi.maintenance.Maintenance"],
      writeJson("maintenance.json", { threads: 2, tableTimeoutSeconds, tables: entries }),
    ],
    {
      KUBERNETES_SERVICE_HOST: pod.server.host,
      KUBERNETES_SERVICE_PORT: String(pod.server.port),
      POD_NAME: pod.name,
      POD_NAMESPACE: pod.namespace,
      POD_UID: pod.uid,
      ...env,
    },
  );
  const outcome: Promise<Outcome> = jvm.exit.then((exit) => ({ ...exit, tables: summaries(exit.stdout) }));
  return { outcome, kill: jvm.kill, reported: () => summaries(jvm.stdout()) };
}

/** Options under which the storage fails the calls that match; see FaultyFileSystem.java. */
export function failAt(call: RegExp): Record<string, string> {
  return {
    "hadoop.fs.file.impl": "FaultyFileSystem",
    "hadoop.fs.file.impl.disable.cache": "true",
    "hadoop.fault.at": call.source,
  };
}

/** Options under which the storage hangs at the calls that match, until `resume`. */
export function hangAt(call: RegExp) {
  const gate = join(scratch("gate"), "gate");
  return {
    options: { ...failAt(call), "hadoop.fault.gate": gate },
    reached: () => waitFor(`the storage to be asked to ${call.source}`, () => existsSync(gate), 60_000),
    resume: () => rmSync(gate),
  };
}
