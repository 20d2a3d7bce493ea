/** A job that copies a topic into a table, with faults at chosen moments; see Faults.java. */
import { randomUUID } from "node:crypto";
import { existsSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as kafka from "../../support/kafka/client";
import { KAFKA } from "../../support/layout";
import { GiveUp, waitFor } from "../../support/wait";
import { pipelineJars, versionPair } from "../../../../tools/engines";
import { compiled } from "../../support/classes";
import { scratch, writeJson } from "../../support/jvm";
import { Session } from "../../support/session";

type Options = Record<string, string | number>;

let session: Session;
let classes: string;

beforeAll(async () => {
  classes = await compiled([join(__dirname, "Faults.java")], {
    "org.apache.flink.core.fs.FileSystemFactory": "Faults$Checkpoints",
  });
  session = new Session({ classes: [classes] });
});
afterAll(() => session.close());

export const fault = {
  arm: (name: "task" | "start" | "commit" | "checkpoint" | "stall") => writeFileSync(join(classes, name), ""),
  happened: (name: string) => waitFor(`the fault ${name}`, () => !existsSync(join(classes, name))),
  endStall: () => rmSync(join(classes, "stalled"), { force: true }),
};

/** The Hudi that runs. */
export const isRelease = (release: string): boolean =>
  pipelineJars(versionPair().flink)[0]!.endsWith(`-${release}.jar`);

export const APPENDED = { "write.operation": "insert", "table.type": "COPY_ON_WRITE" };
export const UPSERTED = { "table.type": "MERGE_ON_READ", "index.type": "BUCKET", "hoodie.bucket.index.num.buckets": 4 };

const withClause = (options: Options): string =>
  `WITH (${Object.entries(options)
    .map(([key, value]) => `'${key}' = '${value}'`)
    .join()})`;

export class Writer {
  readonly folder = scratch("writer");
  /** The ids that the topic has. */
  readonly sent: number[] = [];
  private readonly topic = `writer-${randomUUID()}`;

  /** @param stock With Hudi's own operators alone. */
  constructor(
    private readonly options: Options,
    private readonly stock: boolean,
    private readonly body = { type: "INT", value: "id" },
  ) {}

  /** @param restarts False lets the first failure end the job, as the loss of a JobManager does. */
  async start({ parallelism = 2, restarts = true } = {}): Promise<void> {
    if (this.sent.length === 0) await kafka.createTopic(this.topic, 2);
    const source = withClause({
      ...{ connector: "kafka", topic: this.topic, format: "json", "scan.startup.mode": "earliest-offset" },
      "properties.bootstrap.servers": `${KAFKA.host}:${KAFKA.port}`,
    });
    const file = writeJson("job.json", {
      name: "writer",
      statements: [
        "CREATE TEMPORARY FUNCTION faulty AS 'Faults$Task'",
        `CREATE TABLE topic (id INT) ${source}`,
        this.declaration(),
      ],
      inserts: [`INSERT INTO copy SELECT faulty(id), 1, ${this.body.value} FROM topic`],
    });
    const retained = this.retained();
    await session.ask(
      { do: "start", file },
      {
        "parallelism.default": String(parallelism),
        "taskmanager.numberOfTaskSlots": "4",
        "restart-strategy.type": restarts ? "fixed-delay" : "none",
        "restart-strategy.fixed-delay.attempts": "4",
        "restart-strategy.fixed-delay.delay": "100 ms",
        // The test takes each checkpoint itself.
        "execution.checkpointing.interval": "1000 d",
        "execution.checkpointing.tolerable-failed-checkpoints": "9",
        "execution.checkpointing.externalized-checkpoint-retention": "RETAIN_ON_CANCELLATION",
        "state.checkpoints.dir": `file://${this.folder}/checkpoints`,
        ...(retained && { "execution.savepoint.path": retained }),
      },
    );
  }

  /** As many to each partition. */
  async send(count: number): Promise<void> {
    const ids = Array.from({ length: count }, (_, at) => this.sent.length + at);
    this.sent.push(...ids);
    await kafka.produce(
      this.topic,
      ids.map((id) => ({ value: JSON.stringify({ id }), partition: id % 2 })),
    );
  }

  async read(count: number): Promise<void> {
    await this.send(count);
    await waitFor(
      "the rows to be read",
      async () => (await ask<Options>("offsets"))[this.topic] === this.sent.length / 2 - 1,
    );
  }

  async checkpoint(): Promise<void> {
    await waitFor("a checkpoint", () => ask("checkpoint"));
  }

  /** Has the job end at a commit that fails, after its checkpoint. */
  async crash(): Promise<void> {
    fault.arm("commit");
    await expect(this.checkpoint().then(() => ask("await"))).rejects.toThrow(/commit/);
    await fault.happened("commit");
  }

  /** Writes a few more rows, stops the job, and gives the table's ids in order. */
  async finish(): Promise<unknown[]> {
    await this.checkpoint();
    await this.read(2);
    await this.checkpoint();
    await this.checkpoint();
    await session.ask({ do: "stop", folder: `file://${scratch("savepoint")}` }).catch((error: Error) => {
      // Hudi 0.14 acknowledges the savepoint to an appending task, which may have ended by then.
      if (!error.message.includes("The savepoint is consistent")) throw error;
    });
    return (await this.query("SELECT id FROM copy")).map(({ id }) => Number(id)).sort((a, b) => a - b);
  }

  query(query: string) {
    return session.rows({ statements: [this.declaration()], query });
  }

  private declaration(): string {
    return `CREATE TABLE copy (id INT, v INT, body ${this.body.type}) ${withClause({
      ...{ connector: "hudi", path: `file://${this.folder}/table`, "metadata.enabled": "false" },
      ...{ "hoodie.datasource.write.recordkey.field": "id", "precombine.field": "v" },
      ...{ "compaction.async.enabled": "false", "clean.async.enabled": "false" },
      ...{ "hadoop.fs.file.impl": "Faults$Table", "hadoop.fs.file.impl.disable.cache": "true" },
      ...{ "write.commit.ack.timeout": 30_000, "hoodie.embed.timeline.server": "false" },
      ...(!this.stock && { "flink-hudi": "{}" }),
      ...this.options,
    })}`;
  }

  private retained(): string | undefined {
    const files = readdirSync(this.folder, { recursive: true, encoding: "utf8" });
    const metadata = files.find((file) => /chk-\d+\/_metadata$/.test(file));
    return metadata && `file://${join(this.folder, metadata)}`;
  }
}

export function ask<T>(what: string): Promise<T> {
  return session.ask<T>({ do: what }).catch((error: Error) => Promise.reject(new GiveUp(error.message)));
}
