/** What becomes of a bad record. */
import { Lake } from "../support/lake";
import { Session } from "../support/session";

const columns = { id: "STRING NOT NULL", v: "BIGINT NOT NULL" };
const SECRET = "hunter2";
const row = (id, v = 1) => ({ id, v });

let session;
beforeAll(() => void (session = new Session()));
afterAll(() => session.close());

const lakeOf = (source = {}, more = {}) =>
  new Lake(session, { sources: { t_in: { columns, ...source } }, tables: { t: { columns } }, ...more });

test("the job stops with the record's place, column and way on, and that way leads on with nothing lost", async () => {
  const lake = lakeOf();
  await lake.stream([{ t_in: [row("a")] }]);
  const topic = lake.topic("t_in");

  const { message } = await lake.stream([{ t_in: [row("b"), row("c", SECRET), row("d")] }]).catch((error) => error);
  expect(message).toContain(`topic ${topic}, partition 0, offset 2. The column "v" `);
  expect(message).toContain(`skipRecords: [{ topic: "${topic}", partition: 0, offset: 2 }]`);
  expect(message).not.toContain(SECRET);

  lake.spec.sources.t_in.skipRecords = [{ topic, partition: 0, offset: 2 }];
  await lake.stream([{ t_in: [row("e")] }]);
  expect(await lake.rows("t")).toEqual(["a", "b", "d", "e"].map((id) => row(id)));
});

test("a skipped record goes to the dead-letter topic as it was, and into the log without its content", async () => {
  const lake = lakeOf({ deadLetters: true });
  const broken = { key: "k", value: `{"id": "${SECRET}` };
  await lake.send("t_in", [row("a"), broken, row(""), row(SECRET, null), { key: "gone", value: null }, row("b")]);
  session.log.length = 0;
  await lake.run();

  expect(await lake.rows("t")).toEqual([row("a"), row("b")]);
  const place = { topic: lake.topic("t_in"), partition: "0" };
  expect(await lake.deadLetters("t_in")).toMatchObject([
    {
      ...place,
      offset: "1",
      key: Buffer.from("k"),
      value: Buffer.from(broken.value),
      reason: expect.stringContaining("not valid json"),
    },
    { ...place, offset: "2", reason: expect.stringContaining("empty key") },
    { ...place, offset: "3", reason: expect.stringContaining("NOT NULL") },
  ]);
  expect(session.log.filter((line) => line.startsWith("WARN"))).toEqual([
    expect.stringMatching(/Skipped 1 bad records of t_in .* offset 1/),
  ]);
  expect(session.log.join()).not.toContain(SECRET);
});

test("a source that skips everything fails, as one whose records have none of its columns does", async () => {
  const lake = lakeOf({ badRecords: "skip" });
  await expect(lake.stream([{ t_in: [1, 2, 3].map((n) => ({ other: n })) }])).rejects.toThrow(
    /t_in is skipping everything.* offset 0\. .*none of the source's columns/,
  );
});

test("a failure of the query is not skipped", async () => {
  const lake = lakeOf({ badRecords: "skip" }, { sql: "INSERT INTO t SELECT id, 1 / v FROM t_in" });
  await lake.send("t_in", [row("a", 0)]);
  await expect(lake.run()).rejects.toThrow("by zero");
});

test("a rate-limited source checks the values that it passes through an aggregate", async () => {
  const columns = { id: "STRING NOT NULL", v: "INT NOT NULL" };
  const lake = new Lake(session, {
    sources: { t_in: { columns, rateLimit: 1000 } },
    tables: { t: { columns } },
    sql: "INSERT INTO t SELECT id, MAX(v) FROM t_in GROUP BY id",
  });
  await lake.send("t_in", [{ id: "", v: 1 }]);
  await expect(lake.run()).rejects.toThrow(/stopped at a bad record: .*offset 0/);
});
