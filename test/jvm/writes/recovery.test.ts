/** A checkpoint's rows reach the table once, whatever fails before their commit. The long test has every case. */
import { versionPair } from "../../../tools/engines";
import { after } from "./support/failures";
import { APPENDED, UPSERTED, Writer } from "./support/writer";

test.each([
  ["a task restarts during a slow commit", UPSERTED],
  ["a checkpoint fails, and the job ends before the next one's commit", UPSERTED],
  ["the job ends before a commit, and comes back with fewer tasks", APPENDED],
])("no row is lost when %s", async (failure, options) => {
  const { stored, sent } = await after(failure, options);
  expect(stored).toEqual(sent);
});

// Hudi 1.2 rolls a write back only long after its writer has gone.
if (versionPair().hudi === "0.14") {
  test("a job stops when the table has rolled back what its checkpoint takes for written", async () => {
    const writer = new Writer(UPSERTED, false);
    await writer.start({ restarts: false });
    await writer.read(10);
    await writer.crash();
    const other = new Writer({ ...UPSERTED, path: `file://${writer.folder}/table` }, true);
    await other.start();
    await other.read(2);
    await other.finish();

    await writer.start({ restarts: false });
    await expect(writer.finish()).rejects.toThrow(/has rolled back the write \d+, whose rows/);
  });
}
