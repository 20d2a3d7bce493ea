import * as pulumi from "@pulumi/pulumi";
import { KafkaSinkTable } from "../../lib";
import { collect, COLUMNS, declare, pipeline, unknownOutput } from "../support/pipeline";

const BROKER = "b-1.lake.abc123.c2.kafka.eu-west-1.amazonaws.com:9098";
const CLUSTER = "arn:aws:kafka:eu-west-1:111122223333:cluster/lake/0123-4";
const iam = (clusterArn) => ({
  bootstrapServers: BROKER,
  security: { sasl: { mechanism: "AWS_MSK_IAM", clusterArn } },
});

/** By resource, its actions without their service. */
async function grantsOf(program) {
  const { result } = await collect(program);
  const text = await pulumi.runtime.serializeProperty("test", result.awsPolicy);
  const grants = {};
  for (const { Action, Resource } of JSON.parse(text).Statement)
    for (const each of Resource) grants[each] = [...(grants[each] ?? []), ...Action.map((it) => it.split(":")[1])];
  return grants;
}

const WRITE = ["GetObject", "PutObject", "DeleteObject", "AbortMultipartUpload"];
const folder = (key) => ({ [`arn:aws:s3:::acme/${key}`]: WRITE, [`arn:aws:s3:::acme/${key}/*`]: WRITE });
const TABLE = { "arn:aws:s3:::acme": ["ListBucket"], ...folder("warehouse/lake/dwd_ticket") };

test("a CronJob may use its tables, and a job its state too", async () => {
  expect(await grantsOf(() => pipeline().cronJob)).toEqual(TABLE);
  expect(await grantsOf(() => pipeline().job)).toEqual({ ...TABLE, ...folder("flink/lake/ticket-ingest") });
});

test("a job on MSK gets its topics, its group and its transactions", async () => {
  const grants = await grantsOf(() =>
    declare.job({
      platform: declare.platform({ stateUri: "hdfs://nn/flink" }),
      sources: [declare.source({ ...iam(CLUSTER), groupId: "g", badRecords: "skip", deadLetterTopic: "dead" })],
      sinks: [new KafkaSinkTable("copy", { ...iam(CLUSTER), topic: "copy", format: "json", columns: COLUMNS })],
      sql: "INSERT INTO copy SELECT * FROM ods_ticket",
    }),
  );
  const arn = (kind, name) => `${CLUSTER.replace("cluster", kind)}/${name}`;
  expect(grants).toEqual({
    [CLUSTER]: ["Connect", "Connect", "WriteDataIdempotently"],
    [arn("topic", "ods_ticket")]: ["DescribeTopic", "ReadData"],
    [arn("group", "g")]: ["DescribeGroup", "AlterGroup"],
    [arn("topic", "copy")]: ["DescribeTopic", "WriteData"],
    [arn("topic", "dead")]: ["DescribeTopic", "WriteData"],
    [arn("transactional-id", "lake/ticket-ingest/copy-*")]: ["DescribeTransactionalId", "AlterTransactionalId"],
  });
});

test.each([
  ["cdc\\.shop\\..*", "cdc.shop.*"],
  ["orders?", "order*"],
  ["a|b", "*"],
])("the pattern %s gets the topics %s, in any cluster of the brokers' region", async (topicPattern, topics) => {
  const grants = await grantsOf(() => pipeline({ source: { ...iam(), topic: undefined, topicPattern } }).job);
  expect(grants).toHaveProperty([`arn:aws:kafka:eu-west-1:*:topic/*/*/${topics}`]);
});

test("a job gets its entries in Glue, and both get the lock's table", async () => {
  const changes = {
    platform: {
      catalog: { type: "glue", region: "eu-west-1" },
      lock: { type: "dynamodb", table: "locks", region: "cn-north-1" },
    },
    table: { metadataTable: true },
  };
  const others = async (workload) =>
    Object.keys(await grantsOf(() => pipeline(changes)[workload])).filter((arn) => !arn.includes(":s3:"));
  const lock = "arn:aws-cn:dynamodb:cn-north-1:*:table/locks";
  const entries = ["catalog", "database/lake", ...["", "_ro", "_rt"].map((end) => `table/lake/dwd_ticket${end}`)];

  expect(await others("job")).toEqual([...entries.map((each) => `arn:aws:glue:eu-west-1:*:${each}`), lock]);
  expect(await others("cronJob")).toEqual([lock]);
});

test("a CronJob that drops partitions may take them out of Glue", async () => {
  const changes = { platform: { catalog: { type: "glue", region: "eu-west-1" } }, table: { expireAfter: "400 d" } };
  expect(await grantsOf(() => pipeline(changes).cronJob)).toMatchObject({
    "arn:aws:glue:eu-west-1:*:table/lake/dwd_ticket_ro": ["GetTable", "GetPartitions", "DeletePartition"],
  });
});

test("a job may read what its backfill reads", async () => {
  const grants = await grantsOf(() => {
    const platform = declare.platform();
    const sources = [declare.source(), declare.source({ ...iam(CLUSTER), topic: "old" }, "history")];
    const backfills = [{ id: "old", sql: "INSERT INTO dwd_ticket SELECT * FROM history" }];
    return declare.job({ platform, sources, sinks: [declare.table({ platform })], backfills });
  });
  expect(grants[`${CLUSTER.replace("cluster", "topic")}/old`]).toEqual(["DescribeTopic", "ReadData"]);
});

test("a path's text is no wildcard", async () => {
  expect(await grantsOf(() => pipeline({ table: { path: "s3a://acme/$x" } }).cronJob)).toHaveProperty([
    "arn:aws:s3:::acme/${$}x/*",
  ]);
});

test("it holds the placeholder of a bucket that is unknown, and so is unknown in a preview", async () => {
  expect(await grantsOf(() => pipeline({ platform: { warehouseUri: unknownOutput() } }).cronJob)).toEqual({
    "<unknown:lake.warehouseUri>": WRITE,
  });
});
