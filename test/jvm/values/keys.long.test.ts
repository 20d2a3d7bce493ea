/** A job finds the rows that its state does not know of. */
import { BUCKET, CHANGES, insert, KEYED, lakeOf, readAll, remove, row, STATE, step, update } from "./support/key-cases";
import { Session } from "../support/session";

let session;
beforeAll(() => void (session = new Session()));
afterAll(() => session.close());

test("a job that ran without the runtime's operators keeps its state, and learns where its rows are", async () => {
  const stored = [row(1, 2, "open"), row(2, 2, "open"), row(3, 1, "open"), row(3, 2, "closed")];
  const counted = { id: "INT NOT NULL", v: "BIGINT NOT NULL" };
  const cases = {
    state: {
      table: STATE,
      commits: [stored, [row(1, 3, "closed"), row(2, 1, "late"), row(3, 3, "closed")], [row(1, 4, "closed")]],
    },
    keyed: {
      source: KEYED,
      table: BUCKET,
      commits: [stored.slice(0, 2).map(insert), [update(stored[0], row(1, 3, "closed")), remove({ id: 2 })]],
    },
    // Flink's materializer drops the delete of a row that is not in its state.
    unkeyed: { source: CHANGES, table: BUCKET, commits: [stored.slice(0, 2).map(insert), [remove(stored[1])]] },
    appended: {
      table: {
        columns: { id: "INT", p: "STRING" },
        operation: "insert",
        primaryKey: [],
        precombineField: undefined,
        index: undefined,
      },
      query: "SELECT id, p FROM $",
      commits: [[stored[0]], [stored[1]]],
    },
    // Its operators lie deeper in the graph than any other's, so theirs decide its ids.
    counts: {
      table: { columns: counted },
      query: `SELECT id, SUM(n) FROM (SELECT id, p, SUM(n) AS n FROM (SELECT id, p, v, COUNT(*) AS n FROM $ GROUP BY id, p, v)
        GROUP BY id, p) GROUP BY id`,
      commits: [stored, [row(3, 9, "x")], [row(3, 9, "y")]],
    },
  };
  const lake = lakeOf(session, cases, { parallelism: 2, stateTtl: "30 d" });
  await lake.stream([step(cases, 0)], { plain: true });
  await lake.stream([step(cases, 1)]);
  await lake.stream([step(cases, 2)]);

  expect(await readAll(lake)).toEqual({
    state: [row(1, 4, "closed"), row(2, 2, "open"), row(3, 3, "closed")],
    keyed: [row(1, 3, "closed")],
    unkeyed: [row(1, 2, "open")],
    appended: [1, 2].map((id) => ({ id, p: "open" })),
    counts: [1, 1, 4].map((v, n) => ({ id: n + 1, v })),
  });
});

test("a job with no state, a batch job, and a job whose savepoint the table has passed all find the stored rows", async () => {
  const cases = { state: { table: STATE }, copied: { table: { ...STATE, tableType: "COPY_ON_WRITE" } } };
  const lake = lakeOf(session, cases);
  lake.spec.tables.copied.waivers = [{ rule: "hudi/streaming-needs-mor", reason: "The test is of that type." }];
  const both = (rows) => ({ state_in: rows, copied_in: rows });
  await lake.stream([both([row(1, 1, "a"), row(2, 1, "a")]), both([row(1, 2, "b")])]);
  const streaming = lake.spec;

  for (const [source, rows] of Object.entries(both([row(2, 2, "c"), row(3, 2, "c")]))) await lake.send(source, rows);
  // One at a time: Hudi can fail when one table's index closes while another's opens in the same JVM.
  for (const name of Object.keys(cases)) {
    const [sources, tables] = [{ [`${name}_in`]: streaming.sources[`${name}_in`] }, { [name]: streaming.tables[name] }];
    lake.spec = { sources, tables, job: { mode: "batch" } };
    await lake.run();
  }
  lake.spec = streaming;
  const loaded = [row(1, 2, "b"), row(2, 2, "c"), row(3, 2, "c")];
  expect(await readAll(lake)).toEqual({ state: loaded, copied: loaded });

  await lake.stream([both([row(3, 3, "a")])]);
  lake.savepoint = undefined;
  await lake.stream([both([row(1, 3, "b", "reset"), row(2, 3, "a")])]);
  const rows = [row(1, 3, "b", "reset"), row(2, 3, "a"), row(3, 3, "a")];
  expect(await readAll(lake)).toEqual({ state: rows, copied: rows });
});

test("a column can be declared stable, and no longer so, with the job's savepoint", async () => {
  const lake = lakeOf(session, { t: { table: STATE } });
  await lake.stream([{ t_in: [row(1, 1, "a")] }]);
  lake.spec.tables.t.facts = { stableColumns: ["p"] };
  await lake.stream([{ t_in: [row(1, 2, "a"), row(2, 1, "a")] }]);
  delete lake.spec.tables.t.facts;
  await lake.stream([{ t_in: [row(2, 2, "b")] }]);
  expect(await readAll(lake)).toEqual({ t: [row(1, 2, "a"), row(2, 2, "b")] });
});
