import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Replication } from "./replication";

const OWN = {
  mysql: {
    table: ["reviews", "reviews"],
    changes:
      "INSERT INTO reviews (id, stars, hidden) VALUES (1, 5, 7), (2, 4, NULL); UPDATE reviews SET id = 3 WHERE id = 2;",
    place: "AFTER shop_id",
  },
  postgresql: {
    table: ["sales.payments", "sales_payments"],
    changes: `INSERT INTO sales.payments VALUES (1, '2026-05-01', 5), (2, '2026-06-01', 4);
      UPDATE sales.payments SET paid_on = '2027-06-01' WHERE id = 2;`,
    place: "",
  },
};

/** The lake equals the database, value for value, through all that happens to either. Each step follows the last. */
export function replicates(dialect: "mysql" | "postgresql", port: number): void {
  const { table, changes, place } = OWN[dialect];
  let replication, run, workload, orders;

  beforeAll(async () => {
    ({ run, workload } = replication = new Replication(dialect, dialect));
    orders = workload.quoted("Order");
    await replication.open(port);
  });
  afterAll(() => replication.close());

  async function expectSame(...tables) {
    for (const [name, inLake] of tables) {
      const { landed, stored } = await replication.rowsOf(name, inLake);
      expect(stored).not.toEqual([]);
      expect(landed).toEqual(stored);
    }
  }
  const ALL = [["every_type", "every_type"], ["Order", "orders"], table];

  test("a snapshot and the changes after it, of every type, also in a table that was empty", async () => {
    await replication.database.sql(workload.everyType(1) + workload.orders(1, 30));
    await replication.connect("first");
    await run.begin();
    await replication.catchUp();
    await replication.change(`${workload.everyType(11)} UPDATE every_type SET whole = 5 WHERE id = 11;
      DELETE FROM every_type WHERE id = 4; ${workload.orders(2, 60)} ${changes}`);
    await replication.catchUp();

    await expectSame(...ALL);
  });

  test("an audit finds every key of every table equal", async () => {
    await run.suspend();
    const { tables, refused } = await run.audit();
    await run.begin();

    expect(refused).toEqual([]);
    for (const [, name] of ALL) {
      const { keys, missing, stale, duplicated, undeleted, unproven } = tables.find((it) => it.name === `lake.${name}`);
      expect(keys).toBeGreaterThanOrEqual((await run.rows(name)).length);
      expect([missing, stale, duplicated, undeleted].flatMap(({ samples }) => samples)).toEqual([]);
      expect(unproven).toBe(0);
    }
  });

  test("the job and Debezium are killed on the way", async () => {
    await replication.change(workload.orders(3, 60));
    run.savepoint = await run.saveWithoutCommit();
    await replication.change(workload.orders(4, 60));
    await run.crash();
    await replication.connect("first");
    await run.begin();
    await replication.catchUp();

    await expectSame(ALL[1]);
  });

  test("a column that the dump lacks is rescued and counted, and an omitted one is not", async () => {
    await replication.change(`ALTER TABLE ${orders} ADD coupon VARCHAR(9) ${place}, DROP ${workload.quoted("select")};
      UPDATE ${orders} SET coupon = 'it''s';`);
    await replication.catchUp();

    const rows = (await run.rows("orders")).map((row) => [row._rescued, row.select]);
    expect(new Set(rows.map(String))).toEqual(new Set([`{"coupon":"it's"},`]));
    expect(await run.session.ask({ do: "count", name: "rescuedRecords" })).toBe(rows.length);
  });

  test("with the new dump the job goes on from its savepoint, and the dropped column stays", async () => {
    await run.suspend();
    run.commitDump(await replication.database.dump());
    await run.begin();
    await replication.change(`UPDATE ${orders} SET coupon = 'ten'; ${workload.orders(5, 30)}`);
    await replication.catchUp();

    await expectSame(ALL[1]);
  });

  test("a second snapshot brings what changed with no connector, and a compaction changes nothing", async () => {
    await replication.debezium.stop("SIGKILL");
    await replication.database.sql(`UPDATE ${orders} SET total = 7; UPDATE every_type SET small = 7`);
    await replication.connect("second", { "value.converter.schemas.enable": false });
    await replication.change(workload.everyType(21) + workload.orders(6, 30));
    await replication.catchUp();
    await expectSame(ALL[0], ALL[1]);

    await run.suspend();
    await run.compact();
    await expectSame(...ALL);
    const folder = run.path("orders");
    const files = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".parquet"));
    // A Parquet file's footer names its columns.
    const texts = files.map((name) => readFileSync(join(folder, name), "latin1"));
    const named = texts.map((text) => ["select", "card_number"].filter((column) => text.includes(column)).join());
    expect(new Set(named)).toEqual(new Set(["select"]));
  });
}
