/** Restores after an edit on the Flink release that is not under test, from Kafka to Kafka, since it may have no Hudi. */
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { ConnectorTable } from "../../../lib";
import { VERSION_PAIRS } from "../../../lib/model/versions/releases";
import { versionPair } from "../../../tools/engines";
import * as kafka from "../support/kafka/client";
import { Session } from "../support/session";
import { CUSTOMERS, Edited, JOB, LATEST, order, ORDERS } from "./support/edited";

const OTHERS = VERSION_PAIRS.filter(({ flink }) => flink !== versionPair().flink);

test.each(OTHERS)("Flink $flink goes on from an incremental checkpoint with a new column", async (versions) => {
  const session = new Session({ versions, sets: [] });
  const spec = (more, counted) => ({
    sources: {
      orders: { columns: { ...ORDERS, ...more } },
      customers: { format: "debezium-json", columns: CUSTOMERS },
    },
    tables: {},
    others: () => ({
      sinks: [
        run.sinkTopic({ columns: { id: "INT NOT NULL", name: "STRING", ...more }, primaryKey: ["id"], upsert: true }),
        ...(counted ? [new ConnectorTable("counted", { connector: "blackhole", columns: { n: "BIGINT" } })] : []),
      ],
    }),
    sql: `${counted ? "INSERT INTO counted SELECT COUNT(*) FROM orders;" : ""}
      INSERT INTO copy SELECT o.id, c.name${more.note ? ", o.note" : ""} FROM orders o JOIN (${LATEST}) c ON o.customer = c.id`,
    job: { ...JOB, checkpoint: { interval: "1 s" } },
  });
  const run = new Edited(session, spec({}, true));
  const customer = (name, v) => ({ op: "c", after: { id: 1, name, v } });
  try {
    await kafka.createTopic(run.topic("copy"));
    await run.deploy();
    await run.take({ customers: [customer("a", 5)], orders: [order(1, 1, 10)] });
    await run.crash();
    const folder = join(run.state("checkpoints"), readdirSync(run.state("checkpoints"))[0]);
    const numbers = readdirSync(folder).flatMap((name) => (name.startsWith("chk-") ? Number(name.slice(4)) : []));
    run.savepoint = `file://${folder}/chk-${Math.max(...numbers)}`;

    expect(await run.safely(spec({ note: "STRING" }, false))).toMatchObject({
      "aggregate:orders": "dropped",
      "join:customers+orders": "kept",
    });
    await run.with({ orders: [order(2, 1, 20, { note: "x" })], customers: [customer("older", 1), customer("b", 6)] });
    expect(Object.values(Object.fromEntries((await run.copied()).map((row) => [row.id, row])))).toEqual([
      { id: 1, name: "b", note: null },
      { id: 2, name: "b", note: "x" },
    ]);

    await run.change({ sql: run.spec.sql.replace("JOIN", "LEFT JOIN") });
    expect(await run.refusal()).toContain("join:customers+orders: it is now another kind");
  } finally {
    session.close();
  }
});
