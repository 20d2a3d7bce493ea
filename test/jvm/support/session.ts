/** Runs jobs and queries in one JVM that stays up; see Session.java. */
import { spawn } from "node:child_process";
import { openSync, readdirSync } from "node:fs";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import type { JarSet } from "../../../lib/model/versions/jar-set";
import { logPath } from "./layout";
import { flinkHome, javaOptions, javaProgram, pipelineJars, versionPair, plainPlanner } from "../../../tools/engines";
import { LOCAL_CLUSTER, loggingFlag } from "../runtime/support/jobs";
import { RUNTIME_JAR, scratch } from "./jvm";

export type Row = Record<string, unknown>;

export interface Query {
  readonly statements: readonly string[];
  readonly query: string;
  /** With none of the runtime's code. */
  readonly stock?: boolean;
  /** Reads a stream, for this many rows. */
  readonly limit?: number;
}

const CLUSTER = {
  ...LOCAL_CLUSTER,
  "execution.job-listeners": "Session",
  "rest.bind-address": "127.0.0.1",
  "table.local-time-zone": "UTC",
};

export class Session {
  /** What the runtime's classes have logged. */
  readonly log: string[] = [];
  readonly versions;
  private readonly child;
  private readonly lines;

  /**
   * A bulk load needs the plain planner in place of its loader, as in a pod. `kafkaJar` replaces the connector,
   * and `classes` are folders of a test's own. Another pair's `versions` may have no Hudi.
   */
  constructor({
    loads = false,
    kafkaJar = undefined as string | undefined,
    sets = ["avro"] as JarSet[],
    classes = [] as string[],
    versions = versionPair(),
    env = {},
  } = {}) {
    const { flink } = (this.versions = versions);
    const lib = join(flinkHome(flink), "lib");
    const own = readdirSync(lib).map((name) =>
      loads && name.includes("planner-loader") ? plainPlanner(flink).file : join(lib, name),
    );
    const listed = kafkaJar
      ? [kafkaJar, ...pipelineJars(flink).filter((jar) => !jar.includes("kafka"))]
      : pipelineJars(flink);
    const classPath = [
      RUNTIME_JAR,
      ...own,
      ...listed,
      ...sets.flatMap((set) => pipelineJars(flink, set)),
      ...classes,
    ].join(delimiter);
    const options = [
      ...["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xms1g", `-Djava.io.tmpdir=${scratch("tmp")}`],
      ...["-Djol.skipHotspotSAAttach=true", "-Djol.skipDynamicAttach=true", "-Duser.timezone=UTC"],
      ...["-Djava.util.concurrent.ForkJoinPool.common.parallelism=8", loggingFlag()],
    ];
    this.child = spawn(
      javaProgram("java", flink),
      [...javaOptions(flink), ...options, "-cp", classPath, join(__dirname, "Session.java")],
      {
        env: { PATH: "/usr/bin:/bin", LC_ALL: "C.UTF-8", AWS_EC2_METADATA_DISABLED: "true", ...env },
        stdio: ["pipe", "pipe", openSync(logPath("sessions.log"), "a")],
      },
    );
    this.lines = createInterface({ input: this.child.stdout! })[Symbol.asyncIterator]();
  }

  /** Rejects with what the job or the query failed with. */
  async ask<T>(request: object, settings: Readonly<Record<string, string>> = {}): Promise<T> {
    this.child.stdin!.write(`${JSON.stringify({ ...request, settings: { ...CLUSTER, ...settings } })}\n`);
    for (let line; !(line = await this.lines.next()).done;) {
      if (!line.value.startsWith("ANSWER ")) this.log.push(line.value);
      else {
        const { value, error } = JSON.parse(line.value.slice("ANSWER ".length)) as { value: T; error?: string };
        if (error === undefined) return value;
        throw new Error(error);
      }
    }
    throw new Error(`The JVM has ended. ${logPath("sessions.log")} has its output.`);
  }

  changes(query: Query): Promise<{ kind: string; row: Row }[]> {
    return this.ask(query, { "execution.runtime-mode": query.limit === undefined ? "batch" : "streaming" });
  }

  async rows(query: Query): Promise<Row[]> {
    return (await this.changes(query)).map(({ row }) => row);
  }

  close(): void {
    this.child.kill("SIGKILL");
  }
}
