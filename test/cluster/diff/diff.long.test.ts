/** `diff` beside `pulumi preview`, on every kind of edit. No job runs. */
import { Agreement } from "./agreement";
import { edits, IDLE, job, lakeName, Pipeline, source, table } from "../support/pipeline";

const [NONE, RESTART, RISK, REFUSED] = ["no-restart", "restart-from-savepoint", "state-at-risk", "refused"];
const NEW = { flink: "1.20", hudi: "1.2" };

const buckets = (count) => table({ index: { buckets: count } });
const note = edits(source({ columns: { note: "STRING" } }), table({ columns: { note: "STRING" } }));
const filtered = job({ sql: "INSERT INTO dwd_ticket SELECT * FROM ods_ticket WHERE status <> 'x'" });
const unchained = job({ flinkConfiguration: { "pipeline.operator-chaining": false } });
const waiver = (rule, expires = undefined) => ({ waivers: [{ rule, reason: "Looked at", expires }] });
const rescaled = (count) => edits(buckets(count), table({ recreated: { reason: "Rescaled" } }));
const savepoint = { savepoint: "s3a://acme/savepoint-1" };

let stack;
const renamedJob = (args) => edits(job(null), job({ ...stack.pipeline.spec.jobs.ingest, ...args }, "load"));
const renamedTable = (args) =>
  edits(table(null), table({ ...stack.pipeline.spec.tables.dwd_ticket, ...args }, "tickets"));

function deployed(name, edit, ...exportFlags) {
  beforeAll(async () => {
    stack = new Agreement(await Pipeline.create(lakeName(name), edits(IDLE, edit)));
    await stack.deploy({}, ...exportFlags);
  });
  afterAll(() => stack.close());
}

const agrees = async (_, edit, verdict, ...operations) => void (await stack.expect(await edit(), verdict, operations));

describe("a stack of plain values", () => {
  deployed("plain", {});

  test.each([
    ["no edit", () => ({}), NONE],
    ["the CronJob's schedule", () => ({ cronJobs: { upkeep: { schedule: "7 3 * * *" } } }), NONE],
    [
      "the components' names",
      () => edits(renamedJob({ deploymentName: "ingest" }), renamedTable({ tableName: "dwd_ticket" })),
      NONE,
    ],
    [
      "a setting of the operator",
      () => job({ flinkConfiguration: { "kubernetes.operator.periodic.savepoint.interval": "1 h" } }),
      NONE,
      "update",
    ],
    ["the memory", () => job({ taskManager: { memory: "4 GiB" } }), RESTART, "update"],
    ["the retention", () => table({ retention: 30 }), RESTART, "update"],
    ["a pod's label", () => job({ pod: { labels: { team: "a" } } }), RESTART, "update"],
    ["the start, which only warns", () => source({ startFrom: "latest" }), RESTART, "update"],
    ["a filter", () => filtered, RESTART, "update"],
    ["a planner setting", () => unchained, REFUSED],
    ["a planner setting, with a decision", () => stack.restoring(unchained, "last-savepoint"), RISK, "update"],
    [
      "the SQL, with an old decision",
      async () => edits(await stack.restoring({}, "last-savepoint"), filtered),
      REFUSED,
    ],
    ["a planner setting, waived", () => edits(unchained, job(waiver("change/state-compatibility"))), RISK, "update"],
    ["a new column", () => note, RESTART, "update"],
    ["a new column, with a decision", () => stack.restoring(note, "last-savepoint"), RESTART, "update"],
    ["a column's type", () => edits(...[source, table].map((each) => each({ columns: { status: "INT" } }))), REFUSED],
    ["the bucket count", () => buckets(8), REFUSED],
    ["the bucket count, waived", () => edits(buckets(8), table(waiver("change/frozen-property"))), REFUSED],
    ["the bucket count, recreated", () => rescaled(8), RISK, "update"],
    [
      "the key, with the table and the job renamed",
      () =>
        edits(
          renamedTable({ tableName: "dwd_ticket", primaryKey: ["ticket_id", "created_day"] }),
          renamedJob({ deploymentName: "ingest" }),
        ),
      REFUSED,
    ],
    ["the path", () => table({ database: "other" }), REFUSED],
    ["the path, read again", () => stack.restoring(table({ database: "other" }), "startFrom"), RISK, "replace"],
    ["the topic", () => source({ topic: "other" }), REFUSED],
    ["the platform's versions", () => ({ platform: { versions: NEW } }), REFUSED],
    ["the running job's name", () => renamedJob({}), REFUSED],
    ["the job, removed", () => job(null), RISK, "delete"],
    ["retired, beside the running writer", () => edits(job(null), table({ retired: true })), REFUSED],
    ["a broken rule", () => source({ groupId: null }), REFUSED],
    [
      "a second table and job",
      () => {
        const { jobs, tables } = stack.pipeline.spec;
        const second = { ...jobs.ingest, sql: jobs.ingest.sql.replace("dwd_ticket", "copy"), writes: ["copy"] };
        return edits(
          table(tables.dwd_ticket, "copy"),
          job({ writes: ["dwd_ticket"] }),
          job(second, "second"),
          source(waiver("kafka/group-id")),
        );
      },
      NONE,
      "create",
    ],
  ])("%s", agrees);

  describe("that has been suspended, and recreated once", () => {
    beforeAll(() => stack.deploy(edits(job({ suspended: true }), rescaled(8))));

    test.each([
      ["the bucket count again", () => buckets(16), REFUSED],
      ["resuming", () => job({ suspended: null }), RESTART, "update"],
      ["a move with no savepoint", () => renamedJob({ suspended: false }), REFUSED],
      [
        "a move",
        () => stack.restoring(renamedJob({ suspended: false }), savepoint, "load"),
        RESTART,
        "create",
        "delete",
      ],
    ])("%s", agrees);
  });
});

describe("a stack with Outputs and a secret, exported with --show-secrets", () => {
  const platform = { warehouseUri: { output: "s3a://acme/warehouse" }, stateUri: { output: "s3a://acme/flink" } };
  deployed(
    "late",
    edits({ platform }, source({ bootstrapServers: [{ secret: "private-broker:9092" }] })),
    "--show-secrets",
  );

  test.each([
    ["no edit", () => ({}), NONE],
    ["the key", () => table({ primaryKey: ["ticket_id", "created_day"] }), REFUSED],
    ["the database", () => table({ database: "other" }), REFUSED],
    [
      "the bucket count, in a bucket that does not exist yet",
      () => edits({ platform: { warehouseUri: { from: "new" } } }, buckets(8)),
      REFUSED,
    ],
  ])("%s", agrees);

  test("a plain broker in place of the secret one does not reveal it", async () => {
    const reports = await stack.expect(source({ bootstrapServers: ["public:9092"] }), RESTART, ["update"]);
    expect(JSON.stringify(reports)).not.toContain("private-broker");
  });
});
