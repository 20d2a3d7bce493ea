/** What Flink and Hudi do with a bad record when nothing is told to skip it. */
import { ddl, declare } from "./support/declarations";
import { ended, type JobEnd, type JobFile, runJobs } from "./support/jobs";
import { instants, type Table } from "./support/tables";
import { kafkaTable, RATE_LIMIT, topicWith } from "./support/topics";

const GOOD = { id: 1, region: "north", version: 5, created_day: "mon" };
const RECORDS = {
  "malformed JSON": '{"id": 2,',
  "a null key": JSON.stringify({ ...GOOD, id: null }),
  "a null precombine value": JSON.stringify({ ...GOOD, id: 2, version: null }),
};
const nullable = "id BIGINT, region STRING, version INT, created_day STRING";
const required = "id BIGINT NOT NULL, region STRING NOT NULL, version INT NOT NULL, created_day STRING";
const projection = "SELECT id + 1, UPPER(region), version, created_day FROM source";
const plain = { format: "json" };
const ROUTES = {
  "the rate-limit view": [nullable, "SELECT * FROM limited", plain],
  "a projection of nullable columns": [nullable, projection, plain],
} as const;
const UNGUARDED = { "a projection": [required, projection, plain] } as const;
const CASES = Object.keys(RECORDS).flatMap((record) => Object.keys(ROUTES).map((route) => [record, route] as const));

const tables: Record<string, Table> = {};
let ends: Record<string, JobEnd>;

beforeAll(async () => {
  const jobs: Record<string, JobFile> = {};
  for (const [record, message] of Object.entries({ ...RECORDS, good: JSON.stringify({ ...GOOD, id: 2 }) })) {
    const topic = await topicWith([JSON.stringify(GOOD), message]);
    for (const [route, [columns, query, format]] of Object.entries({
      ...ROUTES,
      ...(record.includes("null") && UNGUARDED),
    })) {
      const table = declare();
      const view = "CREATE VIEW limited AS SELECT * FROM source WHERE flink_hudi_rate_limit(1000E0)";
      tables[`${record} ${route}`] = table;
      jobs[`${record} ${route}`] = {
        statements: [RATE_LIMIT, kafkaTable("source", columns, topic, format), view, ddl("sink", table)],
        inserts: [`INSERT INTO sink ${query}`],
      };
    }
  }
  ends = await runJobs(jobs);
});

test.each(Object.keys(ROUTES))("good records are committed through %s", (route) => {
  ended(ends[`good ${route}`]);
  expect(instants(tables[`good ${route}`]!, "deltacommit")).toHaveLength(1);
});

test.each(CASES)("%s fails the job through %s", (record, route) => {
  const error = record === "malformed JSON" ? /Json\w+Exception/ : /is NOT NULL, however/;
  expect(ends[`${record} ${route}`]).toMatchObject({ status: "failed", error: expect.stringMatching(error) });
  expect(instants(tables[`${record} ${route}`]!, "deltacommit")).toEqual([]);
});

test.each(["a null key", "a null precombine value"])(
  "plain JSON lets %s through a projection of NOT NULL columns",
  (record) => {
    ended(ends[`${record} a projection`]);
    expect(instants(tables[`${record} a projection`]!, "deltacommit")).toHaveLength(1);
  },
);
