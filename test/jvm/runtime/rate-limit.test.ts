/**
 * That Flink's planner keeps the limiter ahead of every kind of query. RateLimitTest.java has its arithmetic. Times come
 * from inside the job: each query stamps the first and the last row that it lets through.
 */
import { succeeded } from "../support/jvm";
import { runSql } from "./support/sql";

const FUNCTION = "CREATE TEMPORARY SYSTEM FUNCTION flink_hudi_rate_limit AS 'flinkhudi.RateLimit'";
const NOW = "CURRENT_ROW_TIMESTAMP()";

/** Ids from 1, and a row a millisecond in event time. */
function limitedSource(name: string, rows: number, rate: number): string[] {
  return [
    `CREATE TABLE ${name}__unlimited (
       id INT,
       edge AS NULLIF(id = 1 OR id = ${rows}, FALSE),
       ts AS TO_TIMESTAMP_LTZ(id, 3),
       WATERMARK FOR ts AS ts
     ) WITH ('connector' = 'datagen', 'rows-per-second' = '100000000',
       'fields.id.kind' = 'sequence', 'fields.id.start' = '1', 'fields.id.end' = '${rows}')`,
    `CREATE VIEW ${name} AS SELECT * FROM ${name}__unlimited WHERE flink_hudi_rate_limit(${rate.toExponential()})`,
  ];
}

/** Runs each named query, and gives the seconds between its first and last row. */
async function spans(sources: string[], queries: Record<string, string>): Promise<Record<string, number>> {
  const sink = "CREATE TABLE stamps (name STRING, seen TIMESTAMP_LTZ(3)) WITH ('connector' = 'print')";
  const inserts = Object.entries(queries).map(([name, from]) => `INSERT INTO stamps SELECT '${name}', ${NOW} ${from}`);
  const { stdout } = succeeded(await runSql({ statements: [FUNCTION, sink, ...sources], inserts }));
  const stamps = [...stdout.matchAll(/^\+[IU]\[(.+), (\S+)\]$/gm)];
  const span = (name: string) => {
    const times = stamps.filter((stamp) => stamp[1] === name).map((stamp) => Date.parse(stamp[2]!));
    expect(times.length).toBeGreaterThan(1);
    return (Math.max(...times) - Math.min(...times)) / 1000;
  };
  return Object.fromEntries(Object.keys(queries).map((name) => [name, span(name)]));
}

describe("400 rows at 100 a second take 4 s", () => {
  /** Most let 2 rows through, so a limiter that came after their condition would hardly wait. */
  const QUERIES = {
    projection: "FROM $",
    equality: "FROM $ WHERE MOD(id, 399) = 1",
    in: "FROM $ WHERE id IN (1, 400)",
    "not null": "FROM $ WHERE edge IS NOT NULL",
    ranges: "FROM $ WHERE id < 2 OR id > 399",
    not: "FROM $ WHERE NOT (id BETWEEN 2 AND 399)",
    or: "FROM $ WHERE (id = 1 AND edge) OR ts = TO_TIMESTAMP_LTZ(400, 3)",
    join: "FROM $ a JOIN $ b ON a.id = b.id WHERE a.id IN (1, 400)",
    "semi-join": "FROM $ WHERE id IN (SELECT id FROM $ WHERE edge)",
    count: "FROM (SELECT COUNT(*) AS n FROM $) WHERE n > 0",
    "count by window": `FROM (
      SELECT window_start, COUNT(*) AS n FROM TABLE(TUMBLE(TABLE $, DESCRIPTOR(ts), INTERVAL '0.001' SECOND))
      GROUP BY window_start, window_end) WHERE n = 1`,
  };
  let measured: Record<string, number>;

  beforeAll(async () => {
    const own = Object.entries(QUERIES).map(([name, query], n) => [name, query.replaceAll("$", `t${n}`)]);
    const sources = [...own.map((_, n) => `t${n}`), "shared"].flatMap((name) => limitedSource(name, 400, 100));
    measured = await spans([...sources, ...limitedSource("slow", 4, 0.5)], {
      ...Object.fromEntries(own),
      "first of two inserts": "FROM shared WHERE id IN (1, 400)",
      "second of two inserts": "FROM shared WHERE edge",
      slow: "FROM slow",
    });
  });

  test.each(["projection", "equality", "in", "not null", "ranges", "not", "or"])("under %s", (name) => {
    expect(measured[name]).toBeGreaterThan(3.6);
  });

  // Rows wait in these operators, and in the network before them, for as long as the job takes to start.
  test.each(["join", "semi-join", "count", "count by window"])("under a %s", (name) => {
    expect(measured[name]).toBeGreaterThan(2);
  });

  test.each(["first of two inserts", "second of two inserts"])("and not twice that, for the %s", (name) => {
    expect(measured[name]).toBeGreaterThan(3.6);
    expect(measured[name]).toBeLessThan(1.5 * measured.projection!);
  });

  // Flink reads the clock before it evaluates the condition, so the last row's wait is not in the span.
  test("as do 3 rows at one every 2 s", () => {
    expect(measured.slow).toBeGreaterThan(3.6);
  });
});
