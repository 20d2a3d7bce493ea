/** Every type survives a compaction, and a HudiSourceTable reads it back unchanged. */
import { Session } from "../support/session";
import { ALL, APPENDED, COPIED, FLAT, lakeOf, REWRITTEN } from "./support/type-cases";

let session;
beforeAll(() => void (session = new Session()));
afterAll(() => session.close());

describe("from a streaming job", () => {
  const tables = { merged: [ALL], flat: [FLAT], copied: [REWRITTEN, COPIED], appended: [ALL, APPENDED] };
  const names = Object.keys(tables);
  const found = Object.fromEntries(names.map((name) => [name, {}]));
  let lake;

  beforeAll(async () => {
    lake = lakeOf(session, tables);
    const step = (from, to) =>
      Object.fromEntries(names.map((name) => [`${name}_in`, tables[name][0].rows.slice(from, to)]));
    const read = async (when) => {
      for (const name of names) found[name][when] = await lake.rows(name).catch(({ message }) => message);
    };
    await lake.stream([step(0, 3)]);
    await lake.compact();
    await lake.stream([step(3)]);
    await read("with a base file");
    await lake.compact();
    await read("compacted again");
    for (const [at, rows] of (await lake.independentRows(...names)).entries()) found[names[at]]["by hudi-rs"] = rows;
  });

  test.each(names)("%s", (name) => {
    const { rows } = tables[name][0];
    expect(found[name]).toEqual({ "with a base file": rows, "compacted again": rows, "by hudi-rs": rows });
  });

  test.each(["merged", "copied"])("to a streaming reader of %s", async (name) => {
    expect(await lake.rows(name, { reader: { mode: "streaming", startFrom: "earliest" }, limit: 4 })).toEqual(
      tables[name][0].rows,
    );
  });
});
