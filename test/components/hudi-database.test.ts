import * as pulumi from "@pulumi/pulumi";
import { blocks } from "../../lib/rules/engine/finding";
import { database, dumpOf } from "../support/database";
import { collect, jobFileOf, refusal, V17 } from "../support/pipeline";

const MYSQL = { exclude: ["tmp_*"], tables: { reviews: { primaryKey: ["id"] } } };
const POSTGRESQL = { dialect: "postgresql", topicPrefix: "cdc.public", exclude: ["tmp_*"] };
const ORDERS = "CREATE TABLE orders (id int PRIMARY KEY, total decimal(9,2), card varchar(19));";

const typesOf = ({ contract }) => Object.fromEntries(contract.columns.map(({ name, type }) => [name, type]));

async function columnsOf(dump, args) {
  const { result } = await collect(() => database(dump, args));
  return Object.fromEntries(Object.entries(result.tables).map(([name, table]) => [name, typesOf(table)]));
}

async function problemsOf(dump, args = {}) {
  const error = await refusal(() => database(dump, args));
  return error.problems.map(({ path, message }) => `${path}: ${message}`);
}

test.each([
  [3, {}, {}, 1],
  [12, {}, {}, 2],
  [12, { source: { rateLimit: 2000 } }, {}, 5],
  [3, { source: { rateLimit: 1e6 } }, {}, 3],
  [12, { source: { rateLimit: 2000 } }, { size: "development" }, 0.5],
])("a job of %d tables with %j on %j has %d cores, and no warning of that", async (count, args, platform, cpu) => {
  const dump = Array.from({ length: count }, (_, at) => ORDERS.replace("orders", `t${at}`)).join("\n");
  const { one, findings } = await collect(() => database(dump, { ...args, platform }));

  expect(one("FlinkDeployment").spec.taskManager.resource.cpu).toBe(cpu);
  expect(findings.filter(({ level }) => level !== "not-evaluated").map(({ rule }) => rule)).toEqual([
    "job/baked-image",
  ]);
});

test("a backfill or an erasure goes to the job of its table, and one of no table is refused", async () => {
  const dump = ORDERS + ORDERS.replace("orders", "refunds");
  const args = (table) => ({
    tables: { refunds: { job: "own" } },
    job: {
      erasures: [{ id: "card", table, where: "card = '4111'" }],
      backfills: [{ id: "again", sql: "INSERT INTO orders SELECT * FROM orders" }],
    },
  });
  const { manifests } = await collect(() => database(dump, args("refunds")));
  const files = manifests.filter(({ kind }) => kind === "FlinkDeployment").map(jobFileOf);

  expect(files.flatMap(({ repairs }) => repairs?.map(({ id, table }) => `${id} ${table}`).join() ?? []).sort()).toEqual(
    ["again orders", "card refunds"],
  );
  expect(await problemsOf(dump, args("refund"))).toEqual([expect.stringContaining("erasures[0].table")]);
});

describe("a dump, as the tool wrote it", () => {
  test.each([
    ["mysql", MYSQL, {}],
    ["mysql", MYSQL, V17],
    ["mariadb", MYSQL, {}],
    ["postgresql", POSTGRESQL, {}],
    ["postgresql", POSTGRESQL, V17],
  ])("of %s breaks no rule, and warns only of NULLs (%#)", async (name, args, platform) => {
    const { findings, manifests } = await collect(() => database(dumpOf(name), { ...args, platform }));

    expect(findings.filter(blocks)).toEqual([]);
    expect([...new Set(findings.filter(({ level }) => level === "warn").map(({ rule }) => rule))].sort()).toEqual([
      "job/baked-image",
      "kafka/null-as-default",
    ]);
    expect(
      manifests
        .filter(({ kind }) => /^(FlinkDeployment|CronJob)$/.test(kind))
        .map((it) => it.metadata.name)
        .sort(),
    ).toEqual(["shop-1", "shop-1-compaction"]);
  });

  test("gives MySQL's and MariaDB's tables the same columns, and no view or procedure's table", async () => {
    const tables = await columnsOf(dumpOf("mysql"), MYSQL);

    expect(Object.keys(tables)).toEqual(["Order", "every_type", "reviews"]);
    expect(tables.every_type).toMatchObject({
      ...{ flag: "INT", whole_u: "BIGINT", padded: "BIGINT", big_u: "DECIMAL(20, 0)", wide: "STRING" },
      ...{ seconds: "TIMESTAMP(3)", micros: "TIMESTAMP(6)", instant: "TIMESTAMP_LTZ(6)", span: "BIGINT" },
    });
    expect(await columnsOf(dumpOf("mariadb"), MYSQL)).toEqual(tables);
  });

  test.each([
    ["mysql", MYSQL],
    ["postgresql", POSTGRESQL],
  ])("of %s keeps its comments and keys, under names that Hive takes", async (name, args) => {
    const { result } = await collect(() => database(dumpOf(name), args));

    expect(result.tables.Order.contract).toMatchObject({
      ...{ database: "shop", tableName: "order_", comment: "订单", primaryKey: ["shop_id", "no"] },
      columns: expect.arrayContaining([
        expect.objectContaining({ name: "no", comment: "the buyer's number; CREATE TABLE x (y INT);" }),
      ]),
    });
  });

  test.each([
    ["mysql", MYSQL],
    ["postgresql", POSTGRESQL],
  ])("of %s reads the same when Windows saved it", async (name, args) => {
    const saved = Buffer.from(`\uFEFF${dumpOf(name).replaceAll("\n", "\r\n")}`, "utf16le");
    expect(await columnsOf(saved, args)).toEqual(await columnsOf(dumpOf(name), args));
  });

  test("may add its keys after its tables, and quote in ANSI's way", async () => {
    const dump = `CREATE TABLE "a b" ("Id" int NOT NULL, \`key\` char(9) BINARY); # The keys.
      ALTER TABLE "a b" ADD PRIMARY KEY ("id"), ADD KEY k (\`key\`(3)); ALTER TABLE "a b" MODIFY "Id" bigint NOT NULL;`;
    expect((await columnsOf(dump, {}))["a b"]).toMatchObject({ id: "BIGINT NOT NULL", key: "STRING" });
  });

  test.each([
    ["cdc.public", "Order", "cdc\\.public\\.Order"],
    ["cdc", "public.Order", "cdc\\.public\\.Order"],
    ["cdc.public", "sales.payments", "cdc\\.sales\\.payments|cdc\\.sales\\.payments_2026|cdc\\.sales\\.payments_rest"],
    ["cdc.sales", "public.Order", "cdc\\.public\\.Order"],
  ])("with several schemas and the prefix %s, %s reads %s", async (topicPrefix, table, pattern) => {
    const { one } = await collect(() =>
      database(dumpOf("postgresql"), { dialect: "postgresql", topicPrefix, include: [table] }),
    );
    expect(jobFileOf(one("FlinkDeployment")).statements.join()).toContain(`'topic-pattern' = '${pattern}'`);
  });
});

describe("what cannot be followed is refused by name, with a way on", () => {
  test("in PostgreSQL, all at once", async () => {
    expect(await problemsOf(dumpOf("postgresql"), { ...POSTGRESQL, exclude: [] })).toEqual([
      expect.stringMatching(/^tables.tmp_cache: It is unlogged.* Exclude it/),
      expect.stringMatching(/^tables.tmp_log: The table has no primary key.* in primaryKey/),
      expect.stringMatching(/^tables.tmp_odd.columns.pair: .* the type tmp_pair .* omit/),
      expect.stringMatching(/^tables.tmp_odd.columns.pause: .* interval.handling.mode/),
      expect.stringMatching(/^tables.tmp_odd.columns.doubled: PostgreSQL logs no generated column/),
    ]);
  });

  test("and each way on works", async () => {
    const tmp_odd = { omit: ["pair", "doubled"], columns: { pause: { type: "STRING", name: "gap" } } };
    const tables = await columnsOf(dumpOf("postgresql"), {
      ...{ ...POSTGRESQL, exclude: ["tmp_cache"] },
      tables: { tmp_odd, tmp_log: { primaryKey: ["line"] } },
    });
    expect(Object.keys(tables.tmp_odd)).toEqual(["_log_position", "_rescued", "id", "gap"]);
    expect(Object.keys(tables.tmp_errors).slice(2)).toEqual(["line", "code"]);
  });

  test.each([
    [dumpOf("mariadb"), { include: ["reviews"] }, 'Its unique key is ["id"]'],
    [dumpOf("mariadb"), { include: ["tmp_history"] }, "system-versioned"],
    [dumpOf("mariadb"), { include: ["tmp_maria"] }, "columns.a: Debezium is not known to send the type inet6"],
    ["CREATE TABLE t (id int PRIMARY KEY, `名` text);", {}, "in ASCII"],
    ["CREATE TABLE t (id int PRIMARY KEY, `a b` text, a_b text);", {}, 'another column "a_b"'],
    [`${ORDERS} CREATE TABLE Orders (id int PRIMARY KEY);`, {}, "in the lake too"],
    [ORDERS, { tables: { order: {} } }, 'Did you mean "orders"?'],
    [ORDERS, { include: ["x*", "*"] }, 'include[0]: The dump has no table "x*"'],
    [ORDERS, { tables: { orders: { omit: ["number"] } } }, "goes in omitAbsent"],
    [ORDERS, { tables: { orders: { omit: ["id"] } } }, "is in the key"],
    [ORDERS, { jobs: { big: {} } }, "No table has this job"],
    [ORDERS, { sink: { precombineField: "total" } }, "sets this itself"],
    [ORDERS, { topicPrefix: pulumi.output("cdc") }, "topicPrefix: Expected a topic name"],
    [`${ORDERS}\nALTER TABLE orders DROP card;`, {}, "line 2: This changes a table"],
    [dumpOf("mysql").slice(0, dumpOf("mysql").indexOf("`medium`")), {}, "may be cut short"],
    [dumpOf("mysql"), { dialect: "postgresql" }, "PostgreSQL cannot read this"],
    ["", {}, "creates no table"],
    [Buffer.from("-- \xb6\xa9", "latin1"), {}, "schema.encoding"],
  ])("case %#", async (dump, args, text) => expect((await problemsOf(dump, args)).join("\n")).toContain(text));
});

test("a key of bytes is kept as text", async () => {
  const { findings, one } = await collect(() => database("CREATE TABLE t (id binary(16) PRIMARY KEY, b blob);"));

  expect(findings.filter(blocks)).toEqual([]);
  expect(jobFileOf(one("FlinkDeployment")).statements.join()).toContain('"numbers":{"id":"hex"}');
});

test("an omitted column is in no table, and the source keeps it out of _rescued", async () => {
  const tables = { orders: { omit: ["card"], omitAbsent: ["pin"] } };
  const { one } = await collect(() => database(ORDERS, { tables }));

  expect(JSON.stringify(jobFileOf(one("FlinkDeployment"))).match(/.{12}card.{12}/g)).toEqual([
    expect.stringContaining('omit\\":[\\"card\\",\\"pin\\"'),
  ]);
});

test("Outputs, the registry and each layer of arguments reach the components", async () => {
  const { one, manifests } = await collect(() =>
    database(ORDERS, {
      platform: { monitoring: {} },
      bootstrapServers: pulumi.output("broker:9092"),
      schemaRegistry: { url: "http://registry" },
      job: { taskManager: { cpu: 1 }, parallelism: 3 },
      jobs: { 1: { taskManager: { memory: "5 GiB" } } },
      cronJob: { schedule: "7 * * * *" },
    }),
  );
  const { spec } = one("FlinkDeployment");

  expect([spec.taskManager.resource, spec.job.parallelism]).toEqual([{ cpu: 1, memory: "5120m" }, 3]);
  expect(jobFileOf(one("FlinkDeployment")).statements.join()).toMatch(/broker:9092[^]*debezium-avro-confluent/);
  expect(one("CronJob").spec.schedule).toBe("7 * * * *");
  expect(JSON.stringify(manifests)).toContain("FlinkHudiColumnsRescued");
});

describe("jobs", () => {
  const numbered = (count) =>
    Array.from({ length: count }, (_, at) => `CREATE TABLE t${at} (id int PRIMARY KEY, a text, b text);`).join("\n");

  async function jobsOf(count, args) {
    const { manifests } = await collect(() => database(numbered(count), args));
    const deployments = manifests.filter(({ kind }) => kind === "FlinkDeployment");
    return Object.fromEntries(
      deployments.flatMap((it) => jobFileOf(it).tables.map(({ name }) => [name, it.metadata.name])),
    );
  }

  test("a new table moves no other, and a table can have a job of its own", async () => {
    const args = { sharedJobs: 3, tables: { t0: { job: "big" } } };
    const before = await jobsOf(12, args);

    expect(new Set(Object.values(before))).toEqual(new Set(["shop-1", "shop-2", "shop-3", "shop-big"]));
    expect(await jobsOf(20, args)).toMatchObject(before);
  });

  test("one takes 60 tables, and more are refused with the count to set", async () => {
    expect(Object.keys(await jobsOf(60, {}))).toHaveLength(60);
    expect(await problemsOf(numbered(100))).toEqual([expect.stringMatching(/^sharedJobs: .* Set it to 3/)]);
  });
});
