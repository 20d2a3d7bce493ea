/** Two Flink releases describe a plan differently, so the same SQL keeps its state by its operators' names. */
import { VERSION_PAIRS } from "../../../lib/model/versions/releases";
import * as kafka from "../support/kafka/client";
import { Session } from "../support/session";
import { Edited, JOB, order, ORDERS } from "./support/edited";

const sessions = [...VERSION_PAIRS]
  .sort((a, b) => a.flink.localeCompare(b.flink))
  .map((versions) => new Session({ versions, sets: [] }));
afterAll(() => sessions.forEach((session) => session.close()));

test("a sum goes on in the next Flink release", async () => {
  const run = new Edited(sessions[0], {
    sources: { orders: { columns: ORDERS } },
    tables: {},
    others: () => ({
      sinks: [run.sinkTopic({ columns: { id: "INT NOT NULL", total: "INT" }, primaryKey: ["id"], upsert: true })],
    }),
    sql: "INSERT INTO copy SELECT customer, SUM(amount) FROM orders WHERE amount IN (1, 2, 4) GROUP BY customer",
    job: { ...JOB, checkpoint: { interval: "1 s" } },
  });
  await kafka.createTopic(run.topic("copy"));
  await run.with({ orders: [order(1, 1, 1), order(2, 1, 2)] });
  run.session = sessions[1];
  await run.with({ orders: [order(3, 1, 4)] });
  expect((await run.copied()).map(({ total }) => total)).toEqual([1, 3, 7]);
});
