/** One key, one row: each case is a table, with its commits and the rows that it must end with. */
import {
  at,
  BUCKET,
  CHANGES,
  insert,
  KEYED,
  lakeOf,
  postgres,
  readAll,
  remove,
  row,
  STATE,
  step,
  TIMED,
  update,
} from "./support/key-cases";
import { Lake } from "../support/lake";
import { Session } from "../support/session";

/** Key 1 moves. Key 2 moves and has a late version. Key 3 moves and comes back, at one version. */
const MOVES = {
  commits: [
    [row(1, 1, "open"), row(2, 2, "closed"), row(3, 1, "a"), row(4, 1, "a"), row(4, 2, "b")],
    [row(1, 2, "closed"), row(2, 1, "open"), row(3, 1, "b"), row(3, 1, "a", "back")],
    [row(4, 3, "a"), row(1, 3, "closed", "again")],
  ],
  rows: [row(1, 3, "closed", "again"), row(2, 2, "closed"), row(3, 1, "a", "back"), row(4, 3, "a")],
};

const CHANGED = {
  commits: [
    [1, 2, 3, 4, 5].map((id) => insert(row(id, 2, "open"))),
    [
      update(row(1, 2, "open"), row(1, 3, "closed")),
      remove(row(2, 2, "open")),
      ...[remove(row(3, 2, "open")), insert(row(3, 2, "open", "again"))],
      ...[remove(row(4, 2, "open")), insert(row(4, 2, "closed"))],
    ],
    [insert(row(2, 1, "open", "late")), remove(row(5, 1, "open")), remove(row(9, 1, "../out"))],
  ],
  rows: [row(1, 3, "closed"), row(3, 2, "open", "again"), row(4, 2, "closed"), row(5, 2, "open")],
};

const CASES = {
  state_moves: { table: STATE, ...MOVES },
  global_moves: { table: { ...STATE, index: { type: "state", global: true } }, ...MOVES },
  keyed_bucket: { source: KEYED, table: BUCKET, ...CHANGED },
  keyed_state: { source: KEYED, table: STATE, ...CHANGED },
  unkeyed_bucket: { source: CHANGES, table: BUCKET, ...CHANGED },
  changelog: { source: KEYED, table: { ...BUCKET, changelog: true }, ...CHANGED },
  reinserted_at_one_time: {
    source: { ...KEYED, columns: TIMED },
    table: { columns: TIMED },
    commits: [
      [insert(row(1, at(1), "a")), insert(row(2, at(1), "a"))],
      [remove(row(1, at(1), "a")), insert(row(1, at(1), "a", "again")), remove(row(2, at(1), "a"))],
    ],
    rows: [row(1, at(1), "a", "again")],
  },
  within_one_folder: {
    source: { ...KEYED, columns: { ...TIMED, p: TIMED.v } },
    table: { ...BUCKET, columns: { ...TIMED, p: TIMED.v } },
    commits: [[insert(row(1, at(1), at(1)))], [update(row(1, at(1), at(1)), row(1, at(1), at(2)))]],
    rows: [row(1, at(1), at(2))],
  },
  default_replica_identity: {
    source: KEYED,
    table: BUCKET,
    commits: [
      [1, 2, 3, 4].map((id) => postgres(insert(row(id, 5, "open")))),
      [
        postgres(update(null, row(1, 6, "closed"))),
        postgres(remove(row(2, 0, ""))),
        // The columns' defaults.
        postgres(remove(row(3, 1, "new"))),
        remove({ id: 4 }),
      ],
      [postgres(insert(row(2, 7, "open")))],
    ],
    rows: [row(1, 6, "closed"), row(2, 7, "open")],
  },
  leaves_the_filter: {
    source: KEYED,
    table: {},
    query: "SELECT * FROM $ WHERE p = 'open'",
    commits: [[insert(row(1, 1, "open")), insert(row(2, 1, "open"))], [update(row(1, 1, "open"), row(1, 2, "closed"))]],
    rows: [row(2, 1, "open")],
  },
  upsert_topic: {
    source: { upsert: true, primaryKey: ["id"] },
    table: BUCKET,
    commits: [[row(1, 1, "a"), row(2, 2, "a")], [row(1, 2, "b"), { id: 2 }], [row(2, 1, "a", "late")]].map((rows) =>
      rows.map((each) => ({ key: JSON.stringify({ id: each.id }), value: each.v ? JSON.stringify(each) : null })),
    ),
    rows: [row(1, 2, "b")],
  },
};

let session;
beforeAll(() => void (session = new Session()));
afterAll(() => session.close());

describe("in a running job", () => {
  const found = {};

  beforeAll(async () => {
    const lake = lakeOf(session, CASES);
    await lake.stream([step(CASES, 0), step(CASES, 1)]);
    // A delete is forgotten once it is compacted.
    await lake.compact();
    await lake.stream([step(CASES, 2)]);
    found["in log files"] = await readAll(lake);
    await lake.compact();
    found.compacted = await readAll(lake);
    const names = Object.keys(CASES);
    const independent = await lake.independentRows(...names);
    found["by hudi-rs"] = Object.fromEntries(names.map((name, n) => [name, independent[n]]));
  });

  test.each(Object.keys(CASES))("%s", (name) => {
    const { rows } = CASES[name];
    const got = Object.fromEntries(Object.entries(found).map(([when, tables]) => [when, tables[name]]));
    expect(got).toEqual({ "in log files": rows, compacted: rows, "by hudi-rs": rows });
  });
});

test("each stream's own newest values win in a partial update, whenever it is compacted", async () => {
  const shared = { id: "INT NOT NULL", v: "TIMESTAMP(3) NOT NULL" };
  const lake = new Lake(session, {
    sources: { a: { columns: { ...shared, status: "STRING" } }, b: { columns: { ...shared, carrier: "STRING" } } },
    tables: { wide: { columns: { ...shared, status: "STRING", carrier: "STRING" }, partialUpdate: true } },
    sql: ({ wide }) =>
      wide.partialUpdateSql([
        { from: "a", columns: ["status"] },
        { from: "b", columns: ["carrier"] },
      ]),
  });
  const [status, carrier] = ["status", "carrier"].map((name) => (id, second, value) => ({
    id,
    v: at(second),
    [name]: value,
  }));
  await lake.stream([{ a: [status(1, 1, "new")] }]);
  await lake.compact();
  await lake.stream([
    { a: [status(2, 1, "new"), status(3, 4, "paid")] },
    { b: [1, 2, 3].map((id) => carrier(id, 8, "post")) },
    { a: [status(1, 5, "paid"), status(2, 5, "paid"), status(3, 2, "stale")] },
  ]);

  const rows = [1, 2, 3].map((id) => ({ id, v: at(8), status: "paid", carrier: "post" }));
  expect(await lake.rows("wide", { stock: true })).toEqual(rows);
  await lake.compact();
  expect(await lake.rows("wide", { stock: true })).toEqual(rows);
});
