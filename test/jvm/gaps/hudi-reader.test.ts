/** A streaming reader of a Hudi table gets every change, or stops. */
import * as lib from "../../../lib";
import * as kafka from "../support/kafka/client";
import { versionPair } from "../../../tools/engines";
import { Lake } from "../support/lake";
import { Session } from "../support/session";
import { Run } from "./support/run";

let session: Session;
beforeAll(() => {
  session = new Session({ sets: versionPair().hudi === "0.14" ? ["hive"] : [] });
});
afterAll(() => session.close());

const columns = { id: "INT NOT NULL", v: "INT NOT NULL" };
const insert = (id) => ({ op: "c", before: null, after: { id, v: 1 } });
const remove = (id) => ({ op: "d", before: { id, v: 1 }, after: null });

async function tableAndReader(startFrom) {
  const writer = new Lake(session, {
    sources: { t_in: { columns, format: "debezium-json", primaryKey: ["id"] } },
    tables: { t: { columns, changelog: true } },
  });
  const reader = new Run(session, {
    sources: {},
    tables: {},
    others: () => ({
      sources: [
        new lib.HudiSourceTable("changes", {
          ...{ path: "s3a://acme/read", versions: versionPair(), tableType: "MERGE_ON_READ", changelog: true },
          ...{ columns, primaryKey: ["id"], precombineField: "v", mode: "streaming", startFrom, checkInterval: "1 s" },
        }),
      ],
      sinks: [reader.sinkTopic({ format: "debezium-json", columns, primaryKey: ["id"], delivery: "at-least-once" })],
    }),
    sql: "INSERT INTO copy SELECT * FROM changes",
    places: { "s3a://acme/read": `file://${writer.path("t")}` },
  });
  const topic = reader.topic("copy");
  await kafka.createTopic(topic);
  /** Runs the reader until it has passed on this many changes in all, and gives them as signed ids. */
  const read = async (count) => {
    await reader.begin();
    await reader.until(`${count} changes`, async () => (await kafka.endOffset(topic)) >= count);
    await reader.suspend();
    return (await reader.copied()).map(({ before, after }) => after?.id ?? -before.id);
  };
  return { writer, reader, read };
}

test("a reader gets the deletes that a compaction has passed, and stops when cleaning has", async () => {
  const { writer, reader, read } = await tableAndReader("earliest");
  await writer.stream([{ t_in: [1, 2, 3].map(insert) }]);
  expect((await read(3)).sort()).toEqual([1, 2, 3]);

  await writer.stream([{ t_in: [remove(1)] }, { t_in: [insert(4)] }]);
  await writer.compact();
  await writer.stream([{ t_in: [insert(5)] }]);
  expect((await read(6)).slice(3)).toEqual([-1, 4, 5]);

  const short = { "clean.retain_commits": "1", "archive.min_commits": "2", "archive.max_commits": "3" };
  for (const steps of [[remove(2), insert(6)], [7, 8, 9].map(insert)]) {
    await writer.stream(steps.map((change) => ({ t_in: [change] })));
    await writer.compact(short);
  }
  const message = await reader.refusal();
  expect(message).toMatch(/changes stopped at a gap: it has read up to \d+, and cleaning has deleted files/);
  reader.accept(message);
  expect((await read(10)).slice(6).sort()).toEqual([6, 7, 8, 9]);
});

test('a reader that starts at "latest" on an empty table gets every commit after a stop', async () => {
  const { writer, read } = await tableAndReader("latest");
  await writer.stream([{ t_in: [] }]);
  await read(0);
  await writer.stream([{ t_in: [insert(1)] }, { t_in: [insert(2)] }]);
  expect(await read(2)).toEqual([1, 2]);
});

test("a reader that starts before its writer waits for the table, also across a restart", async () => {
  const { writer, reader, read } = await tableAndReader("latest");
  await read(0);
  await reader.begin();
  // A session runs one job at a time.
  writer.session = new Session();
  await writer.stream([{ t_in: [insert(1)] }, { t_in: [insert(2)] }]).finally(() => writer.session.close());
  await reader.suspend();
  expect(await read(2)).toEqual([1, 2]);
});
