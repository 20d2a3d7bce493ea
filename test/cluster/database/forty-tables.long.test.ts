/** The 40 tables of examples/cdc-tables in one job, with the default sizes. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { endpoints, kafka, kubernetes, readTable, services, waitFor } from "../local";
import { CHECKOUT } from "../../../tools/engines";
import { scratch } from "../../jvm/support/jvm";
import { checkpointsOf, failuresOf } from "../support/flink";
import { maintain } from "../support/lake";
import { expectWithinMemory } from "../support/memory";
import { lakeName, Pipeline } from "../support/pipeline";
import { steps } from "../support/steps";
import { ids } from "../support/tickets";

const lake = lakeName("forty");
const step = steps(lake);
const file = join(scratch("dump"), "schema.sql");
const DUMP = readFileSync(join(CHECKOUT, "examples/cdc-tables/schema.sql"), "utf8");
const ROWS = 5000;

/** Each with its columns that hold a number, and those that hold text. */
const TABLES = DUMP.split(/^USE /m)
  .slice(1)
  .flatMap((part) =>
    [...part.matchAll(/^CREATE TABLE `(\w+)` \(([^]*?)^\)/gm)].map(([, name, body]) => {
      const columns = (type) =>
        [...body.matchAll(new RegExp(`^ +\`(\\w+)\` ${type}`, "gm"))].map(([, column]) => column);
      const id = `${/\w+/.exec(part)[0]}.${name}`;
      return {
        topic: `${lake}.${id}`,
        name: id.replace(".", "_"),
        numbers: columns("(big)?int"),
        texts: columns("varchar"),
      };
    }),
  );
const BRANDS = TABLES.find(({ name }) => name === "catalog_brands");
let pipeline;

function send({ topic, numbers, texts }, round, count, more = {}) {
  const change = (id) => {
    const fields = [
      ...numbers.map((name) => [name, id]),
      ...texts.map((name) => [name, `${round} ${id} ${"x".repeat(80)}`]),
    ];
    const source = { connector: "mysql", file: `binlog.${round}`, pos: id, ts_ms: round };
    return JSON.stringify({ op: "c", after: { ...Object.fromEntries(fields), ...more }, source });
  };
  return kafka.produce(topic, ids(0, count).map(change));
}

async function committed(tables) {
  for (const { topic, name } of tables) {
    await waitFor(topic, async () => (await kafka.lag(`flink-hudi.${lake}.cdc.${name}`, topic)) === 0, 300_000);
  }
}

beforeAll(async () => {
  await services.start("prometheusCrds");
  writeFileSync(file, DUMP);
  const cdc = {
    bootstrapServers: endpoints().bootstrapServers,
    topicPrefix: lake,
    database: lake,
    schema: { dialect: "mysql", file },
    sink: { compactEvery: "30 s" },
    job: { checkpoint: { interval: "15 s" } },
  };
  pipeline = await Pipeline.create(lake, {
    sources: null,
    tables: null,
    jobs: null,
    platform: { monitoring: {} },
    databases: { cdc },
  });
  const { cronJobs, ...spec } = pipeline.spec;
  pipeline.spec = { ...spec, databases: { cdc: { ...cdc, cronJob: cronJobs.upkeep } } };
  for (const { topic } of TABLES) await kafka.createTopic(topic);
});

afterAll(() => pipeline.destroy());

step("each pod stays within its memory while every table is written twice", async () => {
  for (const table of TABLES) await send(table, 1, ROWS);
  await pipeline.up();
  await committed(TABLES);
  for (const table of TABLES) await send(table, 2, ROWS);
  await committed(TABLES);

  expect(await failuresOf(lake, "cdc-1")).toEqual([]);
  await expectWithinMemory(lake, "40 tables");
});

step("the metric of the alert counts a column that the dump lacks", async () => {
  await send(BRANDS, 3, 10, { logo: "a" });
  await committed([BRANDS]);

  const [{ status }] = await kubernetes.list("Pod", lake, "component=taskmanager");
  const metrics = await (await fetch(`http://${status.podIP}:9249/metrics`)).text();
  expect(metrics).toMatch(/^flink_taskmanager_job_task_operator_deserializer_rescuedRecords\{.*\} 10\.0$/m);
});

step("a new dump goes on from the savepoint with no decision, and one run maintains all tables", async () => {
  writeFileSync(file, DUMP.replace("CREATE TABLE `brands` (", "$& `logo` text,"));
  await pipeline.up();
  expect((await checkpointsOf(lake, "cdc-1")).latest.restored).toMatchObject({ is_savepoint: true });
  await send(BRANDS, 4, 5, { logo: "b" });
  await committed([BRANDS]);

  expect(await maintain(lake, "cdc-1-compaction")).toEqual(TABLES.map(() => expect.stringContaining("status=ok")));
  const columns = {
    _log_position: "STRING NOT NULL",
    _rescued: "STRING",
    id: "BIGINT NOT NULL",
    title: "STRING",
    logo: "STRING",
  };
  const table = { columns, primaryKey: ["id"], precombineField: "_log_position" };
  const query =
    "SELECT SUBSTR(title, 1, 1) AS version, _rescued, logo, COUNT(*) AS n FROM t GROUP BY SUBSTR(title, 1, 1), _rescued, logo";
  expect((await readTable(pipeline.path(BRANDS.name), table, query)).sort((a, b) => a.version - b.version)).toEqual([
    { version: "2", _rescued: null, logo: null, n: ROWS - 10 },
    { version: "3", _rescued: '{"logo":"a"}', logo: null, n: 5 },
    { version: "4", _rescued: null, logo: "b", n: 5 },
  ]);
});
