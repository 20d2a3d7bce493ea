/** With `tableVersion: 6`, the pair under test writes and maintains a table that Hudi 0.14 reads. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pairOf } from "../../../tools/engines";
import { Lake } from "../support/lake";
import { Session } from "../support/session";

const sessions = [new Session(), new Session({ versions: pairOf("1.17"), sets: ["hive"] })];
afterAll(() => sessions.forEach((session) => session.close()));

const columns = { id: "INT NOT NULL", v: "INT NOT NULL", name: "STRING", day_of: "STRING NOT NULL" };
const row = (id, v) => ({ id, v, name: `${id}.${v}`, day_of: id === 1 ? "a" : "b" });
const change = (op, id, v) => ({ op, [op === "d" ? "before" : "after"]: row(id, v) });

test("from its log files, after a compaction, and after more changes", async () => {
  const lake = new Lake(sessions[0], {
    platform: { tableVersion: 6 },
    sources: { t_in: { columns, format: "debezium-json", primaryKey: ["id", "day_of"] } },
    tables: { t: { columns, primaryKey: ["id", "day_of"], partitionBy: ["day_of"] } },
    job: { stateTtl: "forever" },
  });
  const expectRows = async (...rows) => {
    for (const session of sessions) {
      lake.session = session;
      expect(await lake.rows("t", { stock: true })).toEqual(rows);
    }
    lake.session = sessions[0];
  };

  await lake.stream([{ t_in: [1, 2, 3].map((id) => change("c", id, 5)) }, { t_in: [change("c", 2, 6)] }]);
  await expectRows(row(1, 5), row(2, 6), row(3, 5));
  await lake.compact();
  await expectRows(row(1, 5), row(2, 6), row(3, 5));
  await lake.stream([{ t_in: [change("d", 3, 5), change("c", 1, 7), change("c", 2, 1)] }]);
  await expectRows(row(1, 7), row(2, 6));
  await lake.compact();
  await expectRows(row(1, 7), row(2, 6));

  expect(readFileSync(join(lake.path("t"), ".hoodie/hoodie.properties"), "utf8")).toContain("hoodie.table.version=6");
  lake.session = sessions[1];
  expect(await lake.rows("t", { reader: { mode: "streaming", startFrom: "earliest" }, limit: 2 })).toHaveLength(2);
});
