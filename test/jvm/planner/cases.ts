/** Scripts for Flink's planner. In each, `»` marks the place of the next finding that is expected. */
export interface Case {
  readonly sql: string;
  /** Each finding's level, and a part of its message. */
  readonly found: readonly (readonly [level: string, message: string])[];
}

export const SECRET = "hunter2-Sesame";

const refused = (sql: string, ...messages: string[]): Case => ({
  sql,
  found: messages.map((text) => ["locked", text]),
});
const skipped = (sql: string, ...messages: string[]): Case => ({
  sql,
  found: messages.map((text) => ["not-evaluated", text]),
});
const sound = (sql: string): Case => ({ sql, found: [] });

/** Every address in them is this port of this machine, and every local path this folder. */
export function cases(port: number, folder: string): Record<string, Case> {
  const address = `127.0.0.1:${port}`;
  const kafka = `'connector' = 'kafka', 'topic' = 't', 'properties.bootstrap.servers' = '${address}',
    'properties.group.id' = 'g', 'properties.ssl.key.password' = '${SECRET}', 'format' = 'json'`;
  const tables = `CREATE TABLE src (id BIGINT, name STRING, ts TIMESTAMP(3), p AS PROCTIME(), WATERMARK FOR ts AS ts) WITH (${kafka});
    CREATE TABLE log (id BIGINT, n BIGINT) WITH (${kafka});
    CREATE TEMPORARY TABLE lake (id BIGINT PRIMARY KEY NOT ENFORCED, n BIGINT) WITH ('connector' = 'hudi', 'table.type' = 'MERGE_ON_READ',
      'path' = 's3a://lake/t', 'hadoop.fs.s3a.endpoint' = 'http://${address}', 'hive_sync.enable' = 'true',
      'hive_sync.metastore.uris' = 'thrift://${address}', 'index.type' = 'BUCKET');\n`;
  const counts = "SELECT id, COUNT(*) FROM src GROUP BY id";
  const jdbc = `CREATE TABLE dim (id BIGINT PRIMARY KEY NOT ENFORCED, n BIGINT) WITH ('connector' = 'jdbc', 'url' = 'jdbc:mysql://${address}/d');\n`;
  const all = {
    "updates into Hudi": sound(
      `EXECUTE STATEMENT SET BEGIN INSERT INTO lake ${counts}; INSERT INTO log SELECT id, id FROM src; END;`,
    ),
    "a path in a hint": sound(`INSERT INTO lake /*+ OPTIONS('path' = 'file://${folder}/t') */ ${counts}`),
    "a streaming read of Hudi": sound(
      `INSERT INTO log SELECT * FROM lake /*+ OPTIONS('read.streaming.enabled' = 'true', 'path' = 'hdfs://${address}/t') */`,
    ),
    "a batch, in which counts are no updates": sound(
      `SET execution.runtime-mode=batch; INSERT INTO log SELECT n, COUNT(*) FROM lake GROUP BY n ORDER BY 2`,
    ),
    "files, and a table made from a query": sound(
      `CREATE TABLE f WITH ('connector' = 'filesystem', 'path' = '${folder}/f', 'format' = 'csv') AS SELECT id, id AS n FROM src;
      INSERT INTO log SELECT * FROM f`,
    ),
    "placeholders in names and options": sound(
      "CREATE TABLE t_${env} WITH ('topic' = '${topic}', 'sink.parallelism' = '${n}') LIKE log; INSERT INTO t_${env} SELECT id, id FROM src",
    ),
    "operators of every kind": sound(
      `INSERT INTO log SELECT id, COUNT(DISTINCT name) FROM TABLE(HOP(TABLE src, DESCRIPTOR(ts), INTERVAL '1' MINUTE, INTERVAL '1' HOUR))
        GROUP BY id, window_start, window_end;
      INSERT INTO log SELECT * FROM src MATCH_RECOGNIZE (PARTITION BY id ORDER BY ts MEASURES COUNT(A.id) AS n PATTERN (A+ B) DEFINE B AS B.name = '');
      INSERT INTO log SELECT a.id, SUM(b.id) OVER (ORDER BY a.ts) FROM src a, src b WHERE a.id = b.id AND a.ts BETWEEN b.ts AND b.ts + INTERVAL '1' HOUR;
      INSERT INTO lake SELECT id, n FROM (SELECT *, ROW_NUMBER() OVER (PARTITION BY id ORDER BY n DESC) r FROM log) WHERE r <= 3;
      INSERT INTO log SELECT CHAR_LENGTH(JSON_VALUE('{}', '$.a') || MD5('a') || JSON_OBJECT('a' VALUE 1)), e FROM src, UNNEST(ARRAY[id]) u (e)`,
    ),
    "an unknown column": refused(
      "INSERT INTO lake\r\n\tSELECT /* 列 */ id,\t»nmae FROM src",
      "Column 'nmae' not found in any table.",
    ),
    "an unknown table": refused("INSERT INTO lake SELECT * FROM »scr", "Object 'scr' not found"),
    "an unknown function": refused("INSERT INTO lake SELECT id, »nvl9(id) FROM src", "No match found for function"),
    "a type mismatch": refused("INSERT INTO lake SELECT id, »name FROM src", "Incompatible types for sink column 'n'"),
    "updates into Kafka": refused(
      `»INSERT INTO log ${counts}`,
      "Table sink 'log' doesn't support consuming update changes",
    ),
    "two faults": refused("INSERT INTO log SELECT »a, 1 FROM src; INSERT INTO log SELECT 1, »b FROM src", "'a'", "'b'"),
    "a reserved word": refused("CREATE VIEW v AS SELECT id AS »value FROM src", 'Encountered "value"'),
    "a computed column": refused(
      "CREATE TABLE c (a INT,\n »b AS missing + 1) WITH ('connector' = 'datagen')",
      "'missing'",
    ),
    "a connector's own check": refused(
      "INSERT INTO log /*+ OPTIONS(»'sink.parallelism' = 'many') */ SELECT id, id FROM src",
      "Could not parse value 'many'",
    ),
    "Hudi's own check": refused(
      `»INSERT INTO lake /*+ OPTIONS('precombine.field' = 'nothing') */ ${counts}`,
      "nothing",
    ),
    "a credential in Flink's message": refused(
      `CREATE TABLE c (a INT) »'other-${SECRET.slice(1)}'`,
      'Encountered "<a string>"',
    ),
    "a function from --jars": refused(
      `CREATE FUNCTION caller AS 'Caller' USING JAR 'http://${address}/f.jar'; INSERT INTO log SELECT id, »caller(name) FROM src`,
      "Invalid input arguments",
    ),
    "a function that calls out": sound(
      `CREATE FUNCTION caller AS 'Caller'; INSERT INTO log SELECT id, caller(${port}) FROM src`,
    ),
    "a connector without a jar": skipped(
      `${jdbc} »INSERT INTO dim ${counts}; INSERT INTO log SELECT src.id, n FROM src JOIN dim FOR SYSTEM_TIME AS OF src.p ON src.id = dim.id`,
      "no jar has the connector or format 'jdbc'",
    ),
    "a wrong column of a stand-in": refused(`${jdbc} INSERT INTO log SELECT id, »m FROM dim`, "Column 'm' not found"),
    "a format without a jar": skipped(
      "»INSERT INTO log /*+ OPTIONS('format' = 'avro') */ SELECT id, id FROM src",
      "'avro'",
    ),
    "a function without a jar": skipped(
      "CREATE FUNCTION f AS 'acme.F'; CREATE VIEW w AS SELECT 1 a; »CREATE VIEW v AS SELECT id, f(id) n FROM src; »INSERT INTO log SELECT * FROM v",
      "acme.F",
      "it uses v",
    ),
    "a placeholder for a value": skipped("»INSERT INTO log SELECT id, ${n} FROM src", "it has a placeholder"),
    "a catalog": skipped(
      `CREATE CATALOG hms WITH ('type' = 'hudi', 'mode' = 'hms', 'catalog.path' = 'hdfs://${address}/w'); USE CATALOG hms; USE dwd;
      CREATE TABLE t (id BIGINT PRIMARY KEY NOT ENFORCED, n BIGINT) WITH ('connector' = 'hudi');
      INSERT INTO t SELECT id, id FROM default_catalog.default_database.src; CREATE VIEW ods.v AS SELECT * FROM t; INSERT INTO t SELECT * FROM ods.v;
      »INSERT INTO stored SELECT 1; »INSERT INTO t SELECT * FROM ods.stored`,
      "the planner opens none",
      "the planner opens none",
    ),
    "a catalog that is only named": skipped("»INSERT INTO hive.db.t SELECT id FROM src", "the planner opens none"),
    "LIKE a table of a catalog": skipped(
      "CREATE CATALOG c WITH ('type' = 'hive'); »CREATE TABLE t LIKE c.d.x; »INSERT INTO t SELECT 1",
      "the planner opens none",
      "it uses t",
    ),
    "the Hive dialect": skipped("SET table.sql-dialect=hive; »CREATE TABLE h (a INT) STORED AS ORC", "Hive dialect"),
  };
  return Object.fromEntries(Object.entries(all).map(([name, { sql, found }]) => [name, { sql: tables + sql, found }]));
}
