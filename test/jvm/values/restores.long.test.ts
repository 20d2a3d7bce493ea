/** Which edits of a job's TTLs Flink can restore its state across, beside what the preview says of each. */
import { versionPair } from "../../../tools/engines";
import { Session } from "../support/session";
import { Lake } from "../support/lake";
import { outcomeOf, TTL_SWITCHED as REFUSED } from "./support/restores";

let session: Session;
beforeAll(() => void (session = new Session()));
afterAll(() => session.close());

const insert = (query: string, sink = "appended") => `INSERT INTO ${sink} ${query}`;
const ranked = (order: string, limit: number) =>
  `SELECT id, n FROM (SELECT *, ROW_NUMBER() OVER (PARTITION BY id ORDER BY ${order}) AS r FROM events) WHERE r <= ${limit}`;
const SUM = insert("SELECT id, SUM(n) FROM events GROUP BY id");
const JOIN = insert("SELECT a.id, b.n FROM events a JOIN others b ON a.id = b.id");

const [ON, OFF] = [{ stateTtl: "30 d" }, { stateTtl: "forever" }];
const SHORTENED = { restores: true, refusedBy: ["change/ttl-shortened"] };
const FITS = { restores: true, refusedBy: [] };

test.each([
  ["an aggregate", SUM, REFUSED],
  ["a join", JOIN, REFUSED],
  ["a Top-N", insert(ranked("n DESC", 3)), REFUSED],
  ["a deduplication", insert(ranked("seen", 1)), REFUSED],
  ["a LIMIT", insert("SELECT id, n FROM events LIMIT 5"), REFUSED],
  ["an upsert source", insert("SELECT id, n FROM upserts WHERE n > 0"), REFUSED],
  ["changes into a sink with another key", insert("SELECT n, id FROM changes", "keyed"), REFUSED],
  ["changes into a sink with the same key", insert("SELECT id, n FROM changes", "keyed"), FITS],
  ["a copy", insert("SELECT id, n FROM events"), FITS],
  [
    "a window",
    insert(
      "SELECT id, SUM(n) FROM TABLE(TUMBLE(TABLE events, DESCRIPTOR(ts), INTERVAL '1' HOUR)) GROUP BY id, window_start, window_end",
    ),
    FITS,
  ],
  ["an interval join", `${JOIN} AND a.ts BETWEEN b.ts AND b.ts + INTERVAL '1' HOUR`, FITS],
  [
    "an OVER window in event time",
    insert("SELECT id, SUM(n) OVER (PARTITION BY id ORDER BY ts) FROM events"),
    SHORTENED,
  ],
  [
    "an OVER window in processing time",
    insert("SELECT id, SUM(n) OVER (PARTITION BY id ORDER BY seen) FROM events"),
    REFUSED,
  ],
  [
    "an OVER window of some rows",
    insert("SELECT id, SUM(n) OVER (PARTITION BY id ORDER BY seen ROWS 2 PRECEDING) FROM events"),
    SHORTENED,
  ],
  [
    "a temporal join",
    insert("SELECT a.id, b.n FROM events a JOIN changes FOR SYSTEM_TIME AS OF a.ts b ON a.id = b.id"),
    SHORTENED,
  ],
])("a TTL that is turned on for %s", async (_, sql, expected) => {
  expect(await outcomeOf(session, { sql, ...OFF }, { sql, ...ON })).toMatchObject(expected);
});

test.each([
  [ON, OFF, REFUSED],
  [ON, { stateTtl: "36500 d" }, FITS],
  [ON, { stateTtl: "1 h" }, SHORTENED],
  [OFF, { flinkConfiguration: { "table.exec.state.ttl": "1 d" } }, REFUSED],
  ...(versionPair().flink === "1.17"
    ? []
    : [
        [{ ...ON, tableStateTtl: { events: "forever" } }, { ...ON, tableStateTtl: { events: "1 d" } }, REFUSED],
        [{ ...ON, tableStateTtl: { events: "1 d" } }, { ...ON, tableStateTtl: { events: "2 d" } }, FITS],
      ]),
])("a join from %j to %j", async (first, second, expected) => {
  expect(await outcomeOf(session, { sql: JOIN, ...first }, { sql: JOIN, ...second })).toMatchObject(expected);
});

test("a state index keeps each key once as a job with a generous max parallelism is rescaled, and reset", async () => {
  const columns = { id: "INT NOT NULL", v: "INT NOT NULL" };
  const lake = new Lake(session, {
    sources: { indexed_in: { columns } },
    tables: { indexed: { columns, index: { type: "state" } } },
  });
  const rows = (count: number, v: number) => Array.from({ length: count }, (_, id) => ({ id, v }));
  const write = async (parallelism: number, count: number, v: number) => {
    lake.spec = { ...lake.spec, job: { parallelism } };
    await lake.stream([{ indexed_in: rows(count, v) }]);
    expect(session.log.findLast((line) => line.includes("max parallelism"))).toContain("is 720.");
    expect(await lake.rows("indexed")).toEqual(rows(count, v));
  };

  await write(2, 100, 1);
  await write(3, 200, 2);
  lake.savepoint = undefined;
  await write(4, 300, 3);
});
