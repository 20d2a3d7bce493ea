import { kafka, readTable } from "../local";
import { failuresOf } from "../support/flink";
import { storedTable } from "../support/stored-table";
import { Recipe } from "./recipe";

const recipe = new Recipe("hudi-source", { updates: 1 });
const { step, lake } = recipe;

const TOTALS = {
  columns: { part_id: "INT NOT NULL", total: "INT", update_time: "TIMESTAMP(3) NOT NULL" },
  primaryKey: ["part_id"],
  precombineField: "update_time",
};

let version = 0;

/** Each row is `[id, part, amount]`, or `[id]` for a delete. */
async function gives(rows, totals) {
  const value = ([id, part_id, amount]) =>
    part_id ? JSON.stringify({ id, part_id, amount, version: ++version }) : null;
  await kafka.produce(
    recipe.topic("updates"),
    rows.map((row) => ({ key: JSON.stringify({ id: row[0] }), value: value(row) })),
  );
  const expected = totals.map((total, index) => ({ part_id: index + 1, total }));
  await recipe.holds("totals", TOTALS, expected, "SELECT part_id, total FROM t");
}

step("an update is retracted from the aggregate, which gives 22 and not 33", async () => {
  await recipe.up();
  await gives(
    [
      [1, 1, 10],
      [2, 1, 11],
      [3, 2, 8],
    ],
    [21, 8],
  );
  await gives([[2, 1, 12]], [22, 8]);
});

step("beside maintenance, the reader gets each change once", async () => {
  for (const amount of [1, 2]) {
    await gives([[4, 2, amount]], [22, 8 + amount]);
    await recipe.compact("details");
  }
  await gives([[1], [5, 3, 7]], [12, 10, 7]);
  expect(await failuresOf(lake, "aggregate")).toEqual([]);
});

step("an incremental read gives what the commits from its start wrote, and ends", async () => {
  const auditFrom = new Date().toISOString().replace(/\D/g, "");
  // A commit is named when the one before it completes, so the next one may have an earlier name.
  await gives([[3, 2, 9]], [12, 11, 7]);
  await gives([[3, 2, 10]], [12, 12, 7]);
  expect((await storedTable(recipe.path("totals"))).writes.at(-1) > auditFrom).toBe(true);
  await recipe.up({ auditFrom });

  const audit = {
    columns: { part_id: "INT", total: "INT" },
    primaryKey: ["part_id"],
    options: { "table.type": "COPY_ON_WRITE" },
  };
  expect(await readTable(recipe.path("audit"), audit)).toEqual([{ part_id: 2, total: 12 }]);
});
