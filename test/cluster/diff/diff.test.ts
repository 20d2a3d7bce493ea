/** `diff` beside `pulumi preview`, on a stack whose bucket and broker are other resources' Outputs. No job runs. */
import { Agreement } from "./agreement";
import { edits, IDLE, job, lakeName, Pipeline, source, table } from "../support/pipeline";

let stack;

beforeAll(async () => {
  const outputs = edits(
    { platform: { warehouseUri: { output: "s3a://acme/warehouse" } } },
    source({ bootstrapServers: [{ output: "broker:9092" }] }),
  );
  stack = new Agreement(await Pipeline.create(lakeName("diff"), edits(IDLE, outputs)));
  await stack.deploy();
});
afterAll(() => stack.close());

const filtered = job({ sql: "INSERT INTO dwd_ticket SELECT * FROM ods_ticket WHERE status <> 'x'" });

test("with no edit, nothing changes", async () => {
  for (const { jobs, tables, cronJobs, warnings } of await stack.expect({}, "no-restart")) {
    expect([...jobs, ...tables].map(({ change }) => change)).toEqual(["unchanged", "unchanged"]);
    expect([cronJobs, warnings]).toEqual([[], []]);
  }
});

test.each([
  ["the parallelism and a filter", () => edits(job({ parallelism: 1 }), filtered), "restart-from-savepoint", "update"],
  ["the bucket count and the SQL", () => edits(table({ index: { buckets: 8 } }), filtered), "refused"],
  ["the SQL, with a reset", () => stack.restoring(filtered, "startFrom"), "state-at-risk", "replace"],
])("%s", async (_, edit, verdict, ...operations) => void (await stack.expect(await edit(), verdict, operations)));
