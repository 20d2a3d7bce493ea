import { kafka, readTable, waitFor } from "../local";
import { checkpointsOf, failuresOf } from "../support/flink";
import { ids } from "../support/tickets";
import { Recipe } from "./recipe";

const recipe = new Recipe("backlog", { events: 2 });
const { step, lake } = recipe;

const TABLE = {
  columns: {
    id: "BIGINT NOT NULL",
    version: "BIGINT NOT NULL",
    price: "DECIMAL(10, 2)",
    tags: "ARRAY<INT>",
    loaded_at: "TIMESTAMP(3)",
  },
  primaryKey: ["id"],
  precombineField: "version",
};

const send = (from, count) =>
  kafka.produce(
    recipe.topic("events"),
    ids(from, count).map((id) => ({
      partition: id % 2,
      value: JSON.stringify({ id, version: 1, price: 1.25, tags: [id] }),
    })),
  );

/** When each row passed, by its id, once the table has them all. */
function passed(table, count) {
  return waitFor(
    `${count} rows in ${table}`,
    async () => {
      const rows = await readTable(recipe.path(table), TABLE, "SELECT id, loaded_at FROM t");
      return rows.length === count && new Map(rows.map(({ id, loaded_at }) => [id, Date.parse(`${loaded_at}Z`)]));
    },
    300_000,
  );
}

/** The median count of a 3 s window, so that a start or a pause of this machine does not decide. */
function rateOf(times) {
  const start = Math.min(...times);
  const counts = [];
  for (const time of times)
    counts[Math.floor((time - start) / 3000)] = (counts[Math.floor((time - start) / 3000)] ?? 0) + 1;
  const whole = counts
    .slice(1, -1)
    .filter(Boolean)
    .sort((a, b) => a - b);
  return whole[whole.length >> 1] / 3;
}

function expectRate(times, limit) {
  expect(Math.abs(rateOf(times) / limit - 1)).toBeLessThan(0.1);
}

let first;

step("a topic's backlog drains at the limit, while checkpoints complete", async () => {
  await send(0, 12_000);
  await recipe.up({ rateLimit: 400, refineSuspended: true });
  await waitFor("a checkpoint in mid-backlog", async () => {
    const lag = await kafka.lag(recipe.topic("events"), recipe.topic("events"));
    return lag > 0 && lag < 12_000;
  });

  first = await passed("ods_event", 12_000);
  expectRate([...first.values()], 400);
  expect(await failuresOf(lake, "ingest")).toEqual([]);
});

step("another limit keeps the job's state, and holds on a Hudi source too", async () => {
  // The reader then starts on base files and on the log files above them.
  await recipe.compact("ods_event");
  await recipe.up({ rateLimit: 300, refineSuspended: false });
  expect((await checkpointsOf(lake, "ingest")).latest.restored).not.toBeNull();
  const midway = await waitFor("a commit in mid-backlog", async () => {
    const [{ copied }] = await readTable(recipe.path("dwd_event"), TABLE, "SELECT COUNT(*) AS copied FROM t");
    return copied > 0 && copied;
  });
  expect(midway).toBeLessThan(12_000);
  expectRate([...(await passed("dwd_event", 12_000)).values()], 300);

  await send(12_000, 6000);
  const all = [...(await passed("ods_event", 18_000))];
  expect(new Map(all.filter(([id]) => id < 12_000))).toEqual(first);
  expectRate(
    all.filter(([id]) => id >= 12_000).map(([, time]) => time),
    300,
  );
  await passed("dwd_event", 18_000);
  expect(await failuresOf(lake, "refine")).toEqual([]);
});
