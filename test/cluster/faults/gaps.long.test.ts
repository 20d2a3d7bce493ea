/** Gaps under the operator: the status has the decision, and `pulumi up` with it brings the job back. */
import { setTimeout as sleep } from "node:timers/promises";
import { endpoints, kafka, readTable, waitFor } from "../local";
import { statusOf } from "../support/flink";
import { edits, job, lakeName, Pipeline } from "../support/pipeline";
import { S3Gate } from "../support/s3-gate";
import { steps } from "../support/steps";
import { byId, ids, ticket, TICKET_TABLE, TicketTopic } from "../support/tickets";

const lake = lakeName("gaps");
const [topic, copy] = [new TicketTopic(lake), `${lake}-copy`];
const gate = new S3Gate();
const step = steps(lake);
let pipeline;

const send = (first, count) =>
  topic.send(
    ids(first, count).map((id) => ticket(id, 1)),
    0,
  );
const idsOf = (rows) => byId(rows).map(({ ticket_id }) => ticket_id);
const copied = async () => idsOf((await kafka.committedValues(copy)).map((value) => JSON.parse(String(value))));
const errorWith = (text: RegExp) =>
  waitFor(
    "the error",
    async () => text.exec((await statusOf(lake, "ingest")).error?.replaceAll("\\", "") ?? ""),
    400_000,
  );

async function expectRows(expected: number[]): Promise<void> {
  await waitFor("the topic's records", async () => expect(await copied()).toEqual(expected) ?? true);
  await waitFor("the table's rows", async () => {
    return expect(idsOf(await readTable(pipeline.path(), TICKET_TABLE))).toEqual(expected) ?? true;
  });
}

beforeAll(async () => {
  const { columns } = TICKET_TABLE;
  const { bootstrapServers } = endpoints();
  pipeline = await Pipeline.create(
    lake,
    edits(
      { platform: { s3: { endpoint: await gate.start() } } },
      { topics: { copy: { bootstrapServers, topic: copy, format: "json", columns, transactionTimeout: "20 s" } } },
      job({
        sql: "INSERT INTO dwd_ticket SELECT * FROM ods_ticket; INSERT INTO copy SELECT * FROM ods_ticket",
        checkpoint: { interval: "5 s", timeout: "2 min" },
      }),
    ),
  );
  await kafka.createTopic(copy);
  await pipeline.up();
  await send(1, 10);
  await expectRows(ids(1, 10));
});

afterAll(async () => {
  gate.open();
  await pipeline.destroy().finally(() => gate.stop());
});

step("retention passes a suspended job", async () => {
  await pipeline.up(job({ suspended: true }));
  await send(11, 20);
  await kafka.expire(lake, { 0: 20 });
  await pipeline.up(job({ suspended: null, waitForRunning: false }));
  const [, name] = await errorWith(/no longer has the offsets 10 to 19.*?acceptGaps: \["(\w+)"\]/);
  await expectRows(ids(1, 10));

  await pipeline.up(job({ acceptGaps: [name], waitForRunning: null }));
  await expectRows([...ids(1, 10), ...ids(21, 10)]);
});

step("storage holds a checkpoint for longer than its transaction may stay open", async () => {
  // Just after one checkpoint, so that the records are in the next.
  await gate.close(/_metadata$/, "hold");
  gate.open();
  await sleep(1500);
  await send(31, 5);
  await gate.close(/_metadata$/, "hold");
  await sleep(38_000);
  gate.open();

  const [, fingerprint, savepoint] = await errorWith(/has aborted.*?for: "(\w+)", from: \{ savepoint: "(.*?)"/);
  await pipeline.up(job({ restore: { for: fingerprint, from: { savepoint } } }));
  await expectRows([...ids(1, 10), ...ids(21, 15)]);
});
