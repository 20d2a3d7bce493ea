/** Types in the files that a bulk load writes, and in those that Hudi wrote alone. */
import { Session } from "../support/session";
import { ALL, COPIED, lakeOf, tableOf } from "./support/type-cases";

let session;
beforeAll(() => void (session = new Session({ loads: true })));
afterAll(() => session.close());

test("from a bulk load, which a streaming job then adds to", async () => {
  const lake = lakeOf(session, { t: [ALL] }, { mode: "batch", bulkLoad: true });
  await lake.send("t_in", ALL.rows.slice(0, 3));
  await lake.run();
  expect(await lake.rows("t")).toEqual(ALL.rows.slice(0, 3));

  lake.spec = { ...lake.spec, job: {} };
  await lake.stream([{ t_in: ALL.rows.slice(3) }]);
  await lake.compact();
  expect(await lake.rows("t")).toEqual(ALL.rows);
});

test("a base file that Hudi wrote without the runtime is read, and takes a NULL element", async () => {
  const { columns, rows } = tableOf([
    "ARRAY<INT>",
    "ARRAY<ROW<a INT>>",
    "ARRAY<ARRAY<INT>>",
    "MAP<STRING, ARRAY<INT>>",
  ]);
  const old = [
    { id: 8, v: 1, c0: [1, 2], c1: [{ a: 1 }], c2: [[1], [2, 3]], c3: { a: [1] } },
    { id: 9, v: 1, c0: [], c1: [], c2: [[]], c3: {} },
  ];
  const lake = lakeOf(session, { t: [{ columns }, COPIED] });
  await lake.stream([{ t_in: old }], { plain: true });
  expect(await lake.rows("t")).toEqual(old);
  await lake.stream([{ t_in: rows }]);
  expect(await lake.rows("t")).toEqual([...rows, ...old]);
});

test.each(["DATE", "TIMESTAMP(3)"])(
  "a bulk load with a %s key is refused only if an upsert would then miss its row",
  async (type) => {
    const columns = { id: `${type} NOT NULL`, v: "BIGINT NOT NULL" };
    const lake = lakeOf(session, { t: [{ columns }] }, { mode: "batch", bulkLoad: true });
    const isRefused = (await lake.refusals()).length > 0;
    if (isRefused) lake.spec.job.waivers = [{ rule: "hudi/types-survive", reason: "To see what it prevents." }];
    await lake.send("t_in", [{ id: "2026-01-01", v: 1 }]);
    await lake.run();
    lake.spec = { ...lake.spec, job: {} };
    await lake.stream([{ t_in: [{ id: "2026-01-01", v: 2 }] }]);
    expect(await lake.rows("t")).toHaveLength(isRefused ? 2 : 1);
  },
);
