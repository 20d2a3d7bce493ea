/** The same history goes to both tables: as Canal's events, ordered by a column, and as Debezium's, ordered by their metadata. */
import { kafka } from "../local";
import { Recipe, second } from "./recipe";

const recipe = new Recipe("change-data", { customers: 1, products: 1 });
const { step } = recipe;

const table = (time) => ({
  columns: { id: "BIGINT NOT NULL", name: "STRING", [time]: "BIGINT NOT NULL" },
  primaryKey: ["id"],
  precombineField: time,
});

const database = new Map();

/** Each change is `[id, second, name]`, with no name for a delete. */
async function apply(...changes) {
  const [canal, debezium] = [[], []];
  for (const [id, at, name] of changes) {
    const [before, after] = [database.get(id), name && { id, name, update_time: at }];
    const [type, op] = after ? (before ? ["UPDATE", "u"] : ["INSERT", "c"]) : ["DELETE", "d"];
    const source = { ts_ms: Date.parse(`${second(at)}Z`) };
    const key = JSON.stringify({ id });
    canal.push({
      key,
      value: JSON.stringify({ type, data: [after ?? before], old: type === "UPDATE" ? [before] : null }),
    });
    debezium.push({ key, value: JSON.stringify({ op, before: before ?? null, after: after ?? null, source }) });
    if (after) database.set(id, after);
    else for (const records of [canal, debezium]) records.push({ key, value: null });
    if (!after) database.delete(id);
  }
  await kafka.produce(recipe.topic("customers"), canal);
  await kafka.produce(recipe.topic("products"), debezium);
  await Promise.all([recipe.consumed("customers"), recipe.consumed("products")]);
  await mirrored();
}

async function mirrored() {
  const rows = [...database.values()].map(({ id, name }) => ({ id, name }));
  await recipe.holds("customers", table("update_time"), rows, "SELECT id, name FROM t");
  await recipe.holds("products", table("change_time"), rows, "SELECT id, name FROM t");
}

const inserts = (from, count) => Array.from({ length: count }, (_, index) => [from + index, 1, "first"]);

/** For five rows from `id` on, which were written in second 1. */
const history = (id) => [
  [id, 5],
  ...[
    [id + 1, 5],
    [id + 1, 6, "back"],
  ],
  ...[
    [id + 2, 1],
    [id + 2, 1, "back in the same second"],
  ],
  ...[
    [id + 3, 1, "second"],
    [id + 3, 1, "third"],
  ],
  ...[
    [id + 4, 5, "updated"],
    [id + 4, 5],
  ],
];

step("within one commit: deletes, reinserts, tombstones and updates in one second", async () => {
  await recipe.up();
  await apply(...inserts(0, 50), ...history(0));
});

step("the same over log files, in one commit and in one commit each", async () => {
  await apply(...history(10), [20, 1], [21, 1, "second"]);
  await apply([20, 1, "back in the same second"], [21, 1, "third"], [0, 5, "back"]);
});

step("the same over compacted files, and compaction changes no row", async () => {
  await recipe.compact("customers", "products");
  await mirrored();
  await apply(...history(30), [40, 1], [41, 1, "second"], [10, 5, "back after compaction"]);
  await apply([40, 1, "back in the same second"], [41, 1, "third"]);
  await recipe.compact("customers", "products");
  await apply([49, 9, "last"]);
  await recipe.compact("customers", "products");
  await mirrored();
});
