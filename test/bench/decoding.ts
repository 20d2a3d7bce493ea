/** The runner's formats against Flink's own, in a whole job from Kafka to a sink that drops its rows. */
import { succeeded } from "../jvm/support/jvm";
import { runSql } from "../jvm/runtime/support/sql";
import { kafkaTable, topicWith } from "../jvm/runtime/support/topics";
import { report, sideBySide, type Work } from "./measure";
import { podJvm } from "./tables";

const RECORDS = 200_000;
/** How often a job reads them, so that its start counts for little. */
const PASSES = 20;
const COLUMNS =
  "id BIGINT, status STRING, paid BOOLEAN, total DECIMAL(12, 2), weight DOUBLE, updated TIMESTAMP(3), note STRING";

/** In the forms that Flink's formats can read too. */
function row(id: number): object {
  const updated = new Date(1.76e12 + id * 1001).toISOString().replace("T", " ").slice(0, -1);
  const note = `The customer ${id} asks for the parcel to be left at the door.`;
  return { id, status: "open", paid: id % 2 === 0, total: (id % 99_999) / 100, weight: id / 8, updated, note };
}

const SOURCE = { version: "3.0.0.Final", connector: "mysql", name: "cdc", ts_ms: 1.76e12, db: "shop", table: "orders" };

const MESSAGES: Record<string, (id: number) => string> = {
  json: (id) => JSON.stringify(row(id)),
  "debezium-json": (id) =>
    JSON.stringify({ before: row(id), after: row(id + 1), source: SOURCE, op: "u", ts_ms: 1.76e12 }),
  csv: (id) => Object.values(row(id)).join(","),
};

function reading(topic: string, options: Record<string, string>): () => Work {
  // Flink would read equal tables once.
  const names = Array.from({ length: PASSES }, (_, pass) => `source${pass}`);
  const statements = [
    ...names.map((name) => kafkaTable(name, COLUMNS, topic, options)),
    `CREATE TABLE nowhere (${COLUMNS}) WITH ('connector' = 'blackhole')`,
    `INSERT INTO nowhere ${names.map((name) => `SELECT * FROM ${name}`).join(" UNION ALL ")}`,
  ];
  return () => async () => succeeded(await runSql({ statements, inserts: [] }, {}, podJvm()));
}

export async function decoding(): Promise<void> {
  for (const [format, message] of Object.entries(MESSAGES)) {
    const topic = await topicWith(Array.from({ length: RECORDS }, (_, id) => message(id)));
    const { ours, theirs } = await sideBySide(1, {
      ours: reading(topic, { format, "properties.flink-hudi": '{"table": "orders"}' }),
      theirs: reading(topic, { format }),
    });
    report(`decoding ${format}, against Flink's format`, ours.seconds, theirs.seconds, "s", { atMost: 1 });
  }
}
