/** Runs many jobs through SqlRunner in one JVM, one after another; see RunnerProbe.java. */
import { writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type FlinkVersion, versionPair } from "../../../../tools/engines";
import { engineClassPath, RUNTIME_JAR, scratch, startJava, succeeded, writeJson } from "../../support/jvm";

export interface JobFile {
  readonly statements: string[];
  readonly inserts?: string[];
  readonly tables?: { name: string; allowUpgrade: boolean }[];
  readonly state?: Record<string, string>;
  /** The cluster's configuration. */
  readonly settings?: Record<string, string>;
}

export interface JobEnd {
  readonly status: "ok" | "refused" | "failed";
  readonly error: string;
  /** What the job printed, and what our own classes logged. */
  readonly output: string;
}

export const LOCAL_CLUSTER = {
  "execution.target": "local",
  "execution.attached": "true",
  "parallelism.default": "1",
  "restart-strategy.type": "none",
};

const CLUSTER = { ...LOCAL_CLUSTER, "execution.job-listeners": "RunnerProbe" };

const LOGGING = `rootLogger.level = OFF
rootLogger.appenderRef.console.ref = console
appender.console.name = console
appender.console.type = CONSOLE
appender.console.layout.type = PatternLayout
appender.console.layout.pattern = %p %m%n
logger.ours.name = flinkhudi
logger.ours.level = INFO
`;

/** Has a JVM log the runtime's own classes alone, to its standard output. */
export function loggingFlag(): string {
  const file = join(scratch("conf"), "log4j2.properties");
  writeFileSync(file, LOGGING);
  return `-Dlog4j.configurationFile=${file}`;
}

export async function runJobs(
  jobs: Record<string, JobFile>,
  flink: FlinkVersion = versionPair().flink,
): Promise<Record<string, JobEnd>> {
  const files = Object.values(jobs).map((job) =>
    writeJson("job.json", { name: "test", inserts: [], ...job, settings: { ...CLUSTER, ...job.settings } }),
  );
  const classPath = [RUNTIME_JAR, engineClassPath(flink)].join(delimiter);
  const probe = join(__dirname, "RunnerProbe.java");
  const jvm = startJava([loggingFlag(), "-cp", classPath, probe, ...files], {}, flink);
  const parts = succeeded(await jvm.exit).stdout.split(/^END OF JOB (.*)$/m);
  return Object.fromEntries(
    Object.keys(jobs).map((name, n) => [name, { ...(JSON.parse(parts[2 * n + 1]!) as JobEnd), output: parts[2 * n]! }]),
  );
}

/** The rows that the `print` connector wrote, such as `+I[1, new]`. */
export function printed({ output }: JobEnd): string[] {
  return output.match(/^[+-][IUD]\[.*\]$/gm) ?? [];
}

/** Fails with the job's output. */
export function ended(end: JobEnd | undefined): JobEnd {
  if (end?.status !== "ok") throw new Error(`${end?.error}\n${end?.output.slice(-12_000)}`);
  return end;
}
