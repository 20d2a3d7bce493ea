/** A job that the released commit deployed goes on under this one. A ticket's status is what its state has counted. */
import { onRelease } from "../../../tools/engines/release";
import { endpoints, kafka, kubernetes, readTable, waitFor } from "../local";
import { checkpointsOf, statusOf } from "../support/flink";
import { edits, job, lakeName, Pipeline, source } from "../support/pipeline";
import { ids, ticket, TICKET_TABLE, TicketTopic } from "../support/tickets";

/** Each record is sent twice, and the deduplication lets one through. */
const counting = (count = "COUNT(*)") => `INSERT INTO dwd_ticket
  SELECT ticket_id, CAST(${count} AS STRING), MAX(update_time), created_day
  FROM (SELECT *, ROW_NUMBER() OVER (PARTITION BY ticket_id, update_time ORDER BY status) AS place FROM ods_ticket)
  WHERE place = 1 GROUP BY ticket_id, created_day`;

test.each([
  ["a savepoint", true],
  ["its last checkpoint", false],
])(
  "from %s, with no decision, and then takes an edit",
  async (_, isHealthy) => {
    const lake = lakeName("upgrade");
    const topic = new TicketTopic(lake);
    const maven = { url: endpoints().maven.url, credentialsSecret: "maven", caSecret: "maven-ca" };
    // A job that has failed then stays down, so the operator can take no savepoint.
    const flinkConfiguration = { "restart-strategy.failure-rate.delay": "9 min" };
    const pipeline = await Pipeline.create(
      lake,
      edits(
        { platform: { image: null, maven } },
        job({ sql: counting(), stateTtl: "forever", parallelism: 1, flinkConfiguration }),
      ),
    );
    const round = async (version, status) => {
      await topic.send([version, version - 1 || 1].flatMap((each) => ids(0, 20).map((id) => ticket(id, each))));
      const expected = Array(20).fill(expect.objectContaining({ status, update_time: ticket(0, version).update_time }));
      const holds = async () => expect(await readTable(pipeline.path(), TICKET_TABLE)).toEqual(expected) ?? true;
      await waitFor(`every status to be ${status}`, holds, 240_000);
    };
    const uid = async () => (await kubernetes.get("FlinkDeployment", lake, "ingest")).metadata.uid;

    const current = pipeline.stack.projectFolder;
    pipeline.stack.projectFolder = onRelease("test/cluster/programs/pipeline");
    await pipeline.up();
    await round(1, "1");
    const released = await uid();
    if (!isHealthy) {
      await kafka.produce(lake, ["not JSON"]);
      await waitFor("the job to fail", async () => (await statusOf(lake, "ingest")).jobStatus.state === "RESTARTING");
    }

    pipeline.stack.projectFolder = current;
    await pipeline.up(isHealthy ? {} : source({ badRecords: "skip" }));
    expect([await uid(), (await checkpointsOf(lake, "ingest")).latest.restored.is_savepoint]).toEqual([
      released,
      isHealthy,
    ]);
    await round(2, "2");

    await pipeline.up(job({ sql: counting("COUNT(*) * 10") }));
    await round(3, "30");
    await pipeline.destroy();
  },
  1_200_000,
);
