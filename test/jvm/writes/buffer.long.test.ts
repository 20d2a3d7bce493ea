/** More rows in one checkpoint than Hudi's write buffer holds. */
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { isRelease, UPSERTED, Writer } from "./support/writer";

/** 2 MB of buffer, beside the 200 that Hudi sets aside. */
const SMALL = { ...UPSERTED, "write.task.max.size": 202 };

const text = (length: string) => `REPEAT(CAST(MOD(id, 10) AS STRING), ${length})`;
const texts = (length: string) => ({ type: "STRING", value: text(length), right: `body = ${text(length)}` });

const NESTED = {
  count: 40,
  type: "ROW<a STRING, b ROW<c STRING, d INT>>",
  value: `ROW(${text("130000 + id * 37")}, ROW(${text("100000")}, id))`,
  right: `body.a = ${text("130000 + id * 37")} AND body.b.c = ${text("100000")} AND body.b.d = id`,
};
const ROWS = {
  "small rows": { count: 6000, ...texts("500 + MOD(id * 37, 1000)"), options: SMALL },
  "rows of more file groups than it has pages for": {
    ...{ count: 200, ...texts("20000 + id") },
    options: { ...SMALL, "hoodie.bucket.index.num.buckets": 80 },
  },
  "nested rows of 230 KB": { ...NESTED, options: SMALL },
  "rows that are larger than it": { count: 4, ...texts("3000000 + id"), options: SMALL },
};

async function expectRight({ count, options, right, ...body }, stock: boolean): Promise<void> {
  const writer = new Writer(options, stock, body);
  await writer.start({ parallelism: 1, restarts: false });
  await writer.read(count);
  await writer.finish();
  expect(await writer.query(`SELECT id FROM copy WHERE ${right}`)).toHaveLength(writer.sent.length);
}

test.each(Object.keys(ROWS))("%s pass through a full buffer unchanged", (name) => expectRight(ROWS[name], false));

test("rows of several pages pass through a buffer with room unchanged", () =>
  expectRight({ ...NESTED, options: UPSERTED }, false));

if (isRelease("1.2.0")) {
  test("a file group's 70,000 rows go into three log files, and each is read once", async () => {
    const writer = new Writer({ ...UPSERTED, "hoodie.bucket.index.num.buckets": 1, "write.precombine": "true" }, false);
    await writer.start({ parallelism: 1, restarts: false });
    await writer.read(70_000);

    expect(await writer.finish()).toEqual(writer.sent);
    // The last rows, which end the job, have a fourth.
    expect(
      readdirSync(join(writer.folder, "table")).filter((name) => /^\.[^.]+\.log\.[\d_-]+$/.test(name)),
    ).toHaveLength(4);
  });

  test.each(["small rows", "nested rows of 230 KB"])("Hudi 1.2.0 alone damages %s", async (name) => {
    // A reader that takes a damaged length for real runs out of memory.
    await expect(expectRight(ROWS[name], true)).rejects.toThrow(/toHaveLength|OutOfBounds|OutOfMemory/);
  });
}
