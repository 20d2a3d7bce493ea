/** Seeded pairs of a job and an edit of it. Every step takes and gives the columns id, k, n and s, and perhaps x. */
import fc from "fast-check";
import { ConnectorTable } from "../../../../lib";
import { declare } from "../../../support/pipeline";

export const COUNT = Number(process.env.FLINK_HUDI_EDITS ?? (process.env.FLINK_HUDI_LONG ? 300 : 30));
export const SEED = Number(process.env.FLINK_HUDI_SEED ?? 23);

const pick = fc.constantFrom;
const SOURCES = {
  orders: {},
  customers: {},
  refunds: {},
  changes: { format: "debezium-json", primaryKey: ["id"] },
  keyless: { format: "debezium-json" },
  upserts: { upsert: true, primaryKey: ["id"], startFrom: undefined },
};
const source = pick("orders", "orders", "orders", "orders", "customers", "changes", "keyless", "upserts");
const filter = pick(
  "n > 5",
  "s <> 'x'",
  "k < 100",
  "s = 'paid'",
  "n IS NOT NULL",
  "s LIKE 'p%'",
  "k IN (1, 2)",
  "n > 1 OR k > 1",
  "id > 0",
);
const expression = pick(
  "n",
  "n + 1",
  "n * 2",
  "ABS(n)",
  "COALESCE(n, 0)",
  "CASE WHEN n > 5 THEN 1 ELSE n END",
  "n + k",
);

const CHOICES = {
  rank: {
    key: pick("id", "k", "id, k"),
    order: pick("ts DESC", "ts", "pt DESC", "pt", "n DESC"),
    limit: pick(1, 1, 1, 3),
  },
  aggregate: {
    key: pick("k", "id", "k, s"),
    call: pick("SUM(n)", "MAX(n)", "MIN(n)", "COUNT(DISTINCT n)", "SUM(n * 2)"),
  },
  window: { shape: pick("TUMBLE", "HOP", "CUMULATE"), size: pick(10, 20), call: pick("SUM(n)", "MAX(n)") },
  join: {
    type: pick("JOIN", "JOIN", "LEFT JOIN", "FULL JOIN"),
    key: pick("k", "id"),
    right: pick("customers", "customers", "changes", "upserts"),
  },
  interval: { type: pick("JOIN", "LEFT JOIN"), size: pick(10, 20) },
  union: { right: pick("customers", "orders") },
};
const step = pick("rank", "rank", "aggregate", "aggregate", "join", "join", "window", "interval", "union").chain(
  (kind) => fc.record({ kind: fc.constant(kind), ...CHOICES[kind] }),
);
const optional = (value) => fc.oneof(fc.constant(undefined), fc.constant(undefined), value);
const insert = fc
  .record({
    source,
    united: pick(false, false, false, false, true),
    before: optional(filter),
    steps: fc.array(step, { maxLength: 2 }),
    after: optional(filter),
    expression,
    keyed: pick("id", "k"),
  })
  .filter(({ source: table, steps }) =>
    steps.every(
      ({ kind, order = "n" }, at) =>
        !(/window|interval/.test(kind) || /ts|pt/.test(order)) || (at === 0 && /orders|customers/.test(table)),
    ),
  );

function stepSql(it, input: string, { alias, x }): string {
  const [l, r, w] = ["l", "r", "w"].map((name) => name + alias);
  const all = (from = "") => ["id", "k", "n", "s", ...(x ? ["x"] : [])].map((name) => from + name).join(", ");
  const rest = x ? ", CAST(NULL AS STRING) AS x" : "";
  const joined = `SELECT ${l}.id, ${l}.k, ${r}.n, ${l}.s${x ? `, ${l}.x` : ""} FROM ${input} ${l} ${it.type}`;
  switch (it.kind) {
    case "rank":
      return `SELECT ${all()} FROM (SELECT *, ROW_NUMBER() OVER (PARTITION BY ${it.key} ORDER BY ${it.order}) AS ${w} FROM ${input}) WHERE ${w} <= ${it.limit}`;
    case "aggregate": {
      const [first] = it.key.split(",");
      const inner = `SELECT ${first} AS ${l}, ${it.call} AS ${w}, ${it.key.includes("s") ? "s" : "'paid' AS s"} FROM ${input} GROUP BY ${it.key}`;
      return `SELECT ${l} AS id, ${l} AS k, CAST(${w} AS INT) AS n, s${rest} FROM (${inner})`;
    }
    case "window": {
      const sizes = [...(it.shape === "TUMBLE" ? [] : [5]), it.size]
        .map((size) => `INTERVAL '${size}' MINUTE`)
        .join(", ");
      return `SELECT k AS id, k, ${it.call} AS n, CAST(window_end AS STRING) AS s${rest}
        FROM TABLE(${it.shape}(TABLE ${input}, DESCRIPTOR(ts), ${sizes})) GROUP BY k, window_start, window_end`;
    }
    case "join":
      return `${joined} ${it.right} ${r} ON ${l}.${it.key} = ${r}.id`;
    case "interval":
      return `${joined} customers ${r} ON ${l}.k = ${r}.id AND ${l}.ts BETWEEN ${r}.ts AND ${r}.ts + INTERVAL '${it.size}' MINUTE`;
    default:
      return `SELECT ${all()} FROM ${input} UNION ALL SELECT ${all()} FROM ${it.right}`;
  }
}

function insertSql({ sink, source: own, united, before, steps, after, expression: n, keyed, x }, style): string {
  const views = [];
  const named = (query: string, mustName: boolean): string => {
    if (!style.views && !mustName) return `(${query})`;
    views.push(`CREATE VIEW ${sink}_${views.length}${style.alias} AS ${query}`);
    return `${sink}_${views.length - 1}${style.alias}`;
  };
  const table = united && own === "orders" ? named("SELECT * FROM orders UNION ALL SELECT * FROM refunds", true) : own;
  let input = before ? named(`SELECT * FROM ${table} WHERE ${before}`, steps[0]?.kind === "window") : table;
  for (const each of steps) input = named(stepSql(each, input, { ...style, x }), false);
  const columns = `${keyed} AS id, ${n} AS n${style.alias}, s${x ? ", x" : ""}`;
  return [...views, `INSERT INTO ${sink} SELECT ${columns} FROM ${input}${after ? ` WHERE ${after}` : ""}`].join(";\n");
}

export function sqlOf({ inserts, style }): string {
  return inserts.map((each) => insertSql(each, style)).join(";\n");
}

/** As a `Lake` takes it. */
export function specOf(job) {
  const { sql = sqlOf(job), flinkConfiguration, numbers = "INT", results = numbers } = job;
  const x = job.inserts.some((each) => each.x) && { x: "STRING" };
  const row = { id: "INT", k: "INT", n: numbers, s: "STRING" };
  const sources = Object.entries(SOURCES)
    .filter(([name]) => sql.includes(name))
    .map(([name, args]) => {
      const timed = !args.format && !args.upsert;
      const columns = {
        ...row,
        ...(args.primaryKey && { id: "INT NOT NULL" }),
        ...(timed && { ts: "TIMESTAMP(3)", pt: { expression: "PROCTIME()" } }),
        ...x,
      };
      const watermark = timed ? { column: "ts", delay: "1 s" } : undefined;
      return [name, { rateLimit: job.rateLimit, columns, watermark, ...args }];
    });
  const sinkOf = ({ sink, x: wide }) => {
    const columns = { id: "INT NOT NULL", n: results, s: "STRING", ...(wide && x) };
    return new ConnectorTable(sink, { connector: "blackhole", columns, primaryKey: ["id"] });
  };
  return {
    sources: Object.fromEntries(sources),
    tables: {},
    others: () => ({ sinks: job.inserts.map(sinkOf) }),
    sql,
    job: { flinkConfiguration, stateTtl: "1 d" },
  };
}

export function declareJob(job, versions) {
  const { sources, others, sql, job: args } = specOf(job);
  return declare.job({
    platform: declare.platform({ versions }),
    sources: Object.entries(sources).map(([name, own]) => declare.source({ topic: name, groupId: name, ...own }, name)),
    ...others(),
    sql,
    ...args,
  });
}

const first = (change) => (job) => ({ ...job, inserts: [change(job.inserts[0]), ...job.inserts.slice(1)] });
const setting = (field, values) => values.map((value) => first((each) => ({ ...each, [field]: value })));

const EDITS = {
  "a filter ahead": setting("before", fc.oneof(filter, optional(filter))),
  "a filter behind": setting("after", fc.oneof(filter, optional(filter))),
  "an expression": setting("expression", expression),
  "a new column": setting("x", fc.constant(true)),
  "a new INSERT": fc.tuple(insert, fc.boolean()).map(([added, ahead]) => (job) => {
    const inserts = [{ ...added, sink: "added" }, ...job.inserts];
    return { ...job, inserts: ahead ? inserts : inserts.reverse() };
  }),
  "a second INSERT with the same steps": fc
    .record({ after: optional(filter), expression, keyed: pick("id", "k") })
    .map((own) => (job) => ({ ...job, inserts: [...job.inserts, { ...job.inserts[0], ...own, sink: "added" }] })),
  "a removed INSERT": fc.constant((job) => ({ ...job, inserts: job.inserts.slice(0, 1) })),
  "names, views and order": fc.constant((job) => ({
    ...job,
    inserts: [...job.inserts].reverse(),
    style: { alias: "2", views: !job.style.views },
  })),
  "a rate limit": fc.constant((job) => ({ ...job, rateLimit: job.rateLimit ? undefined : 100 })),
  "a wider column": fc.constant((job) => ({ ...job, numbers: "BIGINT" })),
  "a sink's type": pick("BIGINT", "DOUBLE").map((results) => (job) => ({ ...job, results })),
  "a union's branch": fc.constant(first((each) => ({ ...each, united: !each.united }))),
  "a step's setting": fc
    .tuple(
      fc.nat(),
      fc.record(Object.fromEntries(Object.entries(CHOICES).map(([kind, all]) => [kind, fc.record(all)]))),
    )
    .map(([number, values]) =>
      first((each) => {
        const [changed, ...rest] = each.steps;
        const others = Object.entries(values[changed?.kind] ?? {}).filter(
          ([key, value]) => changed[key] !== value && key !== "order",
        );
        return changed
          ? { ...each, steps: [{ ...changed, ...Object.fromEntries([others[number % others.length] ?? []]) }, ...rest] }
          : each;
      }),
    ),
  "a step less": fc.constant(first((each) => ({ ...each, steps: each.steps.slice(0, -1) }))),
  "another query": insert.map((other) => first(({ sink }) => ({ ...other, sink }))),
};

const textOf = (job) => [sqlOf(job), job.rateLimit, job.numbers, job.results].join();

export function pairs(count: number, seed: number) {
  const job = fc.record({
    inserts: fc
      .oneof(
        fc.tuple(insert),
        fc.tuple(insert),
        fc.tuple(insert, insert),
        insert.map((one) => [one, { ...one, after: "n > 7" }]),
      )
      .map((all) => all.map((each, at) => ({ ...each, sink: `sink${at}` }))),
    style: fc.record({ alias: fc.constant(""), views: fc.boolean() }),
    rateLimit: pick(undefined, 100),
  });
  const edit = pick(...Object.keys(EDITS)).chain((name) => EDITS[name].map((apply) => ({ name, apply })));
  const pair = fc
    .tuple(job, edit)
    .map(([before, { name, apply }]) => ({ name, before, after: apply(before) }))
    .filter(({ before, after }) => textOf(before) !== textOf(after));
  return fc.sample(pair, { numRuns: count, seed, unbiased: true });
}
