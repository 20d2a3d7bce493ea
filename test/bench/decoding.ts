/** The runner's formats against Flink's own: alone, and in a whole job from Kafka to a sink that drops its rows. */
import { writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { compiled } from "../jvm/support/classes";
import { engineClassPath, RUNTIME_JAR, scratch, startJava, succeeded, writeJson } from "../jvm/support/jvm";
import { runSql } from "../jvm/runtime/support/sql";
import { kafkaTable, topicWith } from "../jvm/runtime/support/topics";
import { change, COLUMNS, enveloped, row } from "./changes";
import { report, sideBySide, type Work } from "./measure";
import { podJvm } from "./tables";

const RECORDS = 200_000;
/** How often a job reads them, so that its start counts for little. */
const PASSES = 20;
const IN_MEMORY = 20_000;

const update = (id: number) => change(id, row(id), row(id, 1));

const MESSAGES: Record<string, (id: number) => string> = {
  json: (id) => JSON.stringify(row(id)),
  "debezium-json": (id) => JSON.stringify(update(id)),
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
    report(`a job that decodes ${format}, against Flink's format`, ours.seconds, theirs.seconds, "s", { atMost: 1 });
  }
}

/** Debezium's updates on one thread, with no Kafka. Each side has a JVM of its own. */
export async function debezium(): Promise<void> {
  const classPath = [await compiled([join(__dirname, "Decoders.java")]), RUNTIME_JAR, engineClassPath()];
  for (const hasEnvelope of [false, true]) {
    const messages = join(scratch("messages"), "messages.jsonl");
    const records = Array.from({ length: IN_MEMORY }, (_, id) => (hasEnvelope ? enveloped(update(id)) : update(id)));
    writeFileSync(messages, records.map((each) => JSON.stringify(each)).join("\n"));
    const options = { format: "debezium-json", "debezium-json.schema-include": hasEnvelope };
    const rateOf = async (ours: boolean, metadata: string[] = []) => {
      const task = writeJson("task.json", { messages, columns: COLUMNS, options, ours, metadata });
      const { stdout } = succeeded(
        await startJava(["-cp", classPath.join(delimiter), "Decoders", task], podJvm()).exit,
      );
      const { rows, rate } = JSON.parse(stdout) as { rows: number; rate: number };
      if (rows !== 2 * IN_MEMORY) throw new Error(`${IN_MEMORY} updates gave ${rows} rows.`);
      return rate;
    };
    const [measure, theirs] = [
      `decoding Debezium's JSON ${hasEnvelope ? "with" : "without"} the envelope`,
      await rateOf(false),
    ];
    report(`${measure}, against Flink's format`, await rateOf(true), theirs, "records/s", { atLeast: 1.5 });
    const whole = await rateOf(true, ["source.position", "rescued"]);
    report(`${measure} and a HudiDatabase's metadata, against the same`, whole, theirs, "records/s");
  }
}
