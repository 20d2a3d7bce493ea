/** Edits of the SQL through `pulumi up` and the operator. A ticket's status is what the job's state has counted. */
import { kafka, readTable, waitFor } from "../local";
import { checkpointsOf, logsOf } from "../support/flink";
import { edits, job, lakeName, Pipeline, source } from "../support/pipeline";
import { steps } from "../support/steps";
import { ids, ticket, TICKET_TABLE, TicketTopic } from "../support/tickets";

const lake = lakeName("edits");
const topic = new TicketTopic(lake);
const step = steps(lake);
let pipeline;
let version = 0;

const counting = ({ where = "", count = "COUNT(*)" } = {}) => `INSERT INTO dwd_ticket
  SELECT ticket_id, CAST(${count} AS STRING), MAX(update_time), created_day FROM ods_ticket ${where}
  GROUP BY ticket_id, created_day`;
const logged = (text) =>
  waitFor(`the JobManager to say "${text}"`, () => logsOf(lake, "jobmanager").includes(text), 300_000);

async function expectRound(status) {
  version++;
  await topic.send(ids(0, 20).map((id) => ticket(id, version)));
  const expected = Array(20).fill(expect.objectContaining({ status, update_time: ticket(0, version).update_time }));
  const holds = async () => expect(await readTable(pipeline.path(), TICKET_TABLE)).toEqual(expected) ?? true;
  await waitFor(`every status to be ${status}`, holds, 240_000);
}

beforeAll(async () => {
  pipeline = await Pipeline.create(lake, job({ sql: counting(), stateTtl: "forever", parallelism: 1 }));
  await pipeline.up();
  await expectRound("1");
});

afterAll(() => pipeline.destroy());

step("a filter and an expression need no line, and keep the counts", async () => {
  const { output } = await pipeline.up(
    job({ sql: counting({ where: "WHERE ticket_id >= 0", count: "COUNT(*) * 10" }) }),
  );

  expect(output).toContain("aggregate:ods_ticket: kept. A filter ahead of it changed");
  await expectRound("20");
});

step("a job that cannot take a savepoint is edited from the checkpoint in its HA data", async () => {
  await kafka.produce(lake, ["not JSON"]);
  await logged("skipRecords");

  await pipeline.up(edits(job({ sql: counting({ count: "COUNT(*) * 100" }) }), source({ badRecords: "skip" })));

  expect((await checkpointsOf(lake, "ingest")).latest.restored.is_savepoint).toBe(false);
  await expectRound("300");
});

step("the runner refuses a change of meaning that was tried, and undoing it needs no line", async () => {
  const sql = counting({ count: "SUM(ticket_id)" });
  expect((await pipeline.preview(job({ sql }))).output).toContain('drop: ["aggregate:ods_ticket"]');
  await pipeline.upRestoring(job({ sql, waitForRunning: false }), "last-savepoint");
  await logged("aggregate:ods_ticket: what it computes changed");

  await pipeline.up(job({ sql: counting({ count: "COUNT(*) * 100" }), restore: null, waitForRunning: null }));
  await expectRound("400");
});

step("drop empties the aggregate, and keeps the offsets", async () => {
  const edit = job({ sql: counting({ count: "COUNT(DISTINCT update_time)" }) });
  const restore = {
    for: await pipeline.fingerprintAfter(edit),
    from: "last-savepoint",
    drop: ["aggregate:ods_ticket"],
  };
  await pipeline.up(edits(edit, job({ restore })));
  await expectRound("1");
});
