import { kafka, waitFor } from "../local";
import { checkpointsOf, flinkJob } from "../support/flink";
import { ids } from "../support/tickets";
import { isNewerPair, Recipe, second } from "./recipe";

const NAMES = ["ticket", "penalty", "appeal"];
const topics = ["binlog", ...NAMES.flatMap((name) => [`ods_${name}`, `dwd_${name}`])];
const recipe = new Recipe("ods-to-lake", Object.fromEntries(topics.map((name) => [name, 1])));
const { step, lake } = recipe;

const TABLE = {
  columns: {
    id: "BIGINT NOT NULL",
    status: "STRING",
    update_time: "TIMESTAMP(3) NOT NULL",
    extra: "STRING",
    trace_id: "STRING",
  },
  primaryKey: ["id"],
  precombineField: "update_time",
};

/** Every version has one update time, so only its place in the binlog orders it. */
const row = (table, id, status) => ({
  id,
  status,
  update_time: second(id),
  extra: { trace_id: `${table}-${id}`, note: 'a "b"' },
});
const event = (table, id, status, file, offset) => ({
  source: { table, file: `binlog.00000${file}`, offset },
  row: row(table, id, status),
});
const forAll = (count, make) => NAMES.flatMap((table) => ids(0, count).flatMap((id) => make(table, id)));

async function holds(statusOf) {
  for (const table of NAMES) {
    const rows = ids(0, 200).map((id) => row(table, id, statusOf(id)));
    await recipe.holds(
      table,
      TABLE,
      rows.map((it) => ({ ...it, extra: JSON.stringify(it.extra), trace_id: it.extra.trace_id })),
    );
  }
}

step("each table gets the row that is latest in the binlog, whatever the order of arrival", async () => {
  await recipe.send("binlog", [
    ...forAll(200, (table, id) => [
      event(table, id, "old", 1, 9000),
      event(table, id, "latest", 2, 100),
      event(table, id, "late", 2, 20),
    ]),
    event("other", 1, "ignored", 3, 0),
  ]);
  await recipe.up();

  await holds(() => "latest");
  const plan = JSON.stringify(await flinkJob(lake, "deduplicate", "/plan"));
  // A newer Flink makes no batches for a Top-N, which takes its rows one by one.
  expect(/MiniBatchAssigner\(interval=\[1000ms\]/.test(plan)).toBe(!isNewerPair());
});

step("one run compacts all three tables", async () => {
  await recipe.send(
    "binlog",
    forAll(10, (table, id) => event(table, id, "newer", 2, 200)),
  );
  await holds((id) => (id < 10 ? "newer" : "latest"));

  expect(await recipe.compact(...NAMES)).toHaveLength(3);
  await holds((id) => (id < 10 ? "newer" : "latest"));
});

step("a crash of the first job repeats no record of the plain topic", async () => {
  await recipe.send(
    "binlog",
    forAll(100, (table, id) => event(table, id, "last", 3, 0)),
  );
  await recipe.killTaskManagerOf("extract");
  await waitFor("the job to be restored", async () => (await checkpointsOf(lake, "extract")).counts.restored > 0);
  await recipe.consumed("binlog");
  await holds((id) => (id < 100 ? "last" : "latest"));

  expect(await kafka.committedValues(recipe.topic("ods_ticket"))).toHaveLength(710);
});
