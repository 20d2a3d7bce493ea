/** A job that logs in to a schema registry, and with a team's connector as a source, a lookup and a sink. */
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { basename, join } from "node:path";
import * as lib from "../../../lib";
import { collect, jobFileOf } from "../../support/pipeline";
import * as kafka from "../support/kafka/client";
import { KAFKA } from "../support/layout";
import { GiveUp, waitFor } from "../support/wait";
import { versionPair } from "../../../tools/engines";
import { compiled } from "../support/classes";
import { scratch, writeJson } from "../support/jvm";
import { placesOf } from "../support/leaks";
import { Session } from "../support/session";

const SCHEMA = JSON.stringify({ type: "record", name: "Row", fields: [{ name: "id", type: "int" }] });
const TOKEN = "token-0123456789abcdef";

let session, server, url, password;
/** The paths of the logins that were accepted, and of those that were not. */
let accepted, denied;

beforeAll(async () => {
  const sources = ["Logins.java", "StoredGraphs.java"].map((file) => join(__dirname, "support", file));
  session = new Session({
    classes: [await compiled(sources, { "org.apache.flink.table.factories.Factory": "Logins" })],
  });
  server = createServer((request, response) => {
    const right = request.headers.authorization === `Basic ${Buffer.from(`flink:${password}`).toString("base64")}`;
    (right ? accepted : denied).push(request.url);
    response.writeHead(right ? 200 : 401).end(JSON.stringify({ schema: SCHEMA }));
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  url = `http://127.0.0.1:${server.address().port}`;
});
afterAll(() => {
  session.close();
  server.close();
});

class Job {
  readonly stored = scratch("stored");
  private readonly mounted = scratch("secret");
  private readonly topic = `logins-${randomUUID()}`;

  constructor(first: string) {
    [accepted, denied] = [[], []];
    writeFileSync(join(this.mounted, "username"), "flink");
    writeFileSync(join(this.mounted, "token"), TOKEN);
    this.rotate(first);
  }

  rotate(next: string): void {
    writeFileSync(join(this.mounted, "password"), (password = next));
  }

  private async render() {
    const { one } = await collect(() => {
      const platform = new lib.FlinkPlatform("lake", {
        ...{
          versions: versionPair(),
          namespace: "lake",
          stateUri: "s3a://acme/flink",
          warehouseUri: "s3a://acme/lake",
        },
      });
      const topic = new lib.KafkaSource("topic", {
        ...{ bootstrapServers: `${KAFKA.host}:${KAFKA.port}`, topic: this.topic, groupId: this.topic },
        ...{ startFrom: "earliest", format: "avro-confluent", schemaRegistry: { url, credentialsSecret: "login" } },
        columns: { id: "INT", seen: { expression: "PROCTIME()" } },
      });
      const table = (name, ...keys) =>
        new lib.ConnectorTable(name, {
          ...{ connector: "logins", columns: { id: "INT" }, options: { url } },
          secretOptions: Object.fromEntries(keys.map((key) => [key, { secret: "login", key }])),
        });
      new lib.FlinkSqlJob("logins", {
        platform,
        sources: [topic, table("remote", "username", "password")],
        sinks: [table("report", "username", "password", "token")],
        sql: `INSERT INTO report SELECT remote.id FROM topic
          JOIN remote FOR SYSTEM_TIME AS OF topic.seen ON remote.id = topic.id UNION ALL SELECT id FROM remote`,
      });
    });
    const { name, statements, inserts, secrets } = jobFileOf(one("FlinkDeployment"));
    const mounted = secrets.map((each) => ({ ...each, file: join(this.mounted, basename(each.file)) }));
    return { name, statements, inserts, secrets: mounted };
  }

  /** @param plain With the values in the statements, which gives the graph that Flink alone makes. */
  async start({ savepoint = undefined, plain = false } = {}): Promise<void> {
    if (!savepoint) await kafka.createTopic(this.topic);
    const job = await this.render();
    for (const { statement, reference, file } of plain ? job.secrets.splice(0) : []) {
      job.statements[statement] = job.statements[statement].replace(reference, readFileSync(file, "utf8"));
    }
    await session.ask(
      { do: "start", file: writeJson("job.json", job) },
      {
        "high-availability.type": "StoredGraphs",
        "high-availability.storageDir": this.stored,
        "state.checkpoints.dir": `file://${this.stored}/checkpoints`,
        "execution.checkpointing.interval": "1000 d",
        "execution.savepoint.path": savepoint,
        "restart-strategy.type": "fixed-delay",
        "restart-strategy.fixed-delay.attempts": "2",
      },
    );
  }

  async copies(id: number): Promise<void> {
    await kafka.produce(this.topic, [{ value: Buffer.from([0, 0, 0, 0, 1, 2 * id]) }]);
    await waitFor(`row ${id}`, async () => {
      await session.ask({ do: "offsets" }).catch((error) => Promise.reject(new GiveUp(error.message)));
      return accepted.filter((path) => path.startsWith(`/sink/${id}?`)).length >= 5;
    });
  }

  stop(): Promise<string> {
    return session.ask({ do: "stop", folder: `file://${this.stored}/savepoints` });
  }

  /** All that the job has stored or logged. */
  places(): Record<string, Buffer | string> {
    const files = readdirSync(this.stored, { recursive: true, encoding: "utf8" })
      .filter((name) => statSync(join(this.stored, name)).isFile())
      .map((name) => [name, readFileSync(join(this.stored, name))]);
    return { ...Object.fromEntries(files), log: session.log.join("\n") };
  }
}

test.each(["a long 'pass' wörd & more", "s3cr3t p4"])(
  "the password %p is in nothing that a job stores",
  async (value) => {
    const job = new Job(value);
    await job.start();
    await job.copies(1);
    // The scan's task ends at the first, and no savepoint can be taken as it does.
    for (const which of ["a", "another"]) await waitFor(`${which} checkpoint`, () => session.ask({ do: "checkpoint" }));
    await job.stop();

    const places = job.places();
    expect(Object.keys(places).join()).toMatch(/^(?=.*submittedJobGraph)(?=.*_metadata)/);
    expect([placesOf(value, places), placesOf(TOKEN.slice(-12), places), denied]).toEqual([[], [], []]);
    expect(accepted).toEqual(
      expect.arrayContaining(["/plan?", "/schemas/ids/1", "/scan?", "/lookup?", `/sink/1?${TOKEN}`]),
    );
  },
);

test("a savepoint of a job whose graph had the values fits", async () => {
  const job = new Job("in the older graph");
  await job.start({ plain: true });
  await job.copies(1);
  const savepoint = await job.stop();
  expect(placesOf(password, job.places())).toEqual([expect.stringContaining("submittedJobGraph")]);

  accepted = [];
  await job.start({ savepoint });
  await job.copies(2);
  await job.stop();
  expect(accepted.filter((path) => path.startsWith("/sink/1"))).toEqual([]);
});

test("a task that restarts takes a rotated password", async () => {
  const job = new Job("a");
  await job.start();
  await job.copies(1);
  job.rotate("the next password");
  await job.copies(2);
  await job.stop();
  expect(denied).toEqual(["/lookup?"]);
});

test("a rotated password never takes the place of a name that was the same", async () => {
  const job = new Job("id");
  await job.start();
  await job.copies(1);
  job.rotate("the next password");
  await expect(job.copies(2)).rejects.toThrow(/password has changed since the job was deployed.*restartNonce/);
});
