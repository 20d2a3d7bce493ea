/** Scripts that query a fixed set of tables. */

const topic = (name, more = "") =>
  `WITH ('connector' = 'kafka', 'topic' = '${name}', 'properties.bootstrap.servers' = 'kafka:9092', 'format' = 'json'${more})`;
const changes = (name) => topic(name).replace("'json'", "'debezium-json'");
const lake = (name, more = "") => `WITH ('connector' = 'hudi', 'path' = 's3a://lake/${name}'${more})`;
const KEY = "PRIMARY KEY (id) NOT ENFORCED";
const STREAMED = ", 'read.streaming.enabled' = 'true'";

const TABLES = {
  trips: `(id BIGINT, rider BIGINT, city STRING, fare INT, ts TIMESTAMP(3), pt AS PROCTIME(), WATERMARK FOR ts AS ts) ${topic("trips")}`,
  tips: `(id BIGINT, trip BIGINT, ts TIMESTAMP(3), WATERMARK FOR ts AS ts) ${topic("tips")}`,
  riders: `(id BIGINT, club BIGINT, name STRING, ts TIMESTAMP(3), WATERMARK FOR ts AS ts, ${KEY}) ${changes("riders")}`,
  clubs: `(id BIGINT, title STRING, ${KEY}) ${changes("clubs")}`,
  cards: `(id BIGINT, brand STRING) ${changes("cards")}`,
  stops: `(id BIGINT, seq INT, place STRING, PRIMARY KEY (id, seq) NOT ENFORCED) ${changes("stops")}`,
  zones: `(id BIGINT, zone STRING, ${KEY}) ${lake("zones")}`,
  cars: `(id BIGINT, make STRING, ${KEY}) WITH ('connector' = 'hive')`,
  plans: `(id BIGINT, plan STRING, ${KEY}) WITH ('connector' = 'jdbc')`,
  wallets: `(id BIGINT, city STRING, balance INT, ts TIMESTAMP(3), ${KEY}) ${lake("wallets", STREAMED)}`,
  totals: `(id STRING, n BIGINT, ${KEY}) WITH ('connector' = 'print')`,
};

/** A script with all of the tables above, each under its facts. */
export function sql(text, facts = {}, hudi = undefined) {
  const tables = Object.entries(TABLES).map(
    ([name, body]) => `${facts[name] ? `-- flink-hudi facts: ${facts[name]}\n` : ""}CREATE TABLE ${name} ${body};\n`,
  );
  return { script: tables.join("") + text, hudi };
}

export const WINDOW = "TABLE(TUMBLE(TABLE trips, DESCRIPTOR(ts), INTERVAL '1' HOUR))";
export const lookup = (table, alias = table) =>
  `JOIN ${table} FOR SYSTEM_TIME AS OF t.pt AS ${alias} ON ${alias}.id = t.id`;
export const lookingUp = (...tables) => `SELECT t.id FROM trips t ${tables.map((table) => lookup(table)).join(" ")}`;
export const ranks = (order, from = "trips", by = "city") =>
  `SELECT *, ROW_NUMBER() OVER (PARTITION BY ${by} ORDER BY ${order}) AS rn FROM ${from}`;
export const top = (limit, select = "id", order = "fare DESC") =>
  `SELECT ${select} FROM (${ranks(order)}) WHERE rn <= ${limit}`;

/** The README's pipeline, with other SQL. */
export const job = (text, more = {}, source = {}) => ({ job: { sql: text, ...more }, source });
export const COPY = "INSERT INTO dwd_ticket SELECT ticket_id, status, update_time, created_day FROM";
export const GROUPED = `INSERT INTO dwd_ticket SELECT MAX(ticket_id), status, MAX(update_time), MAX(created_day) FROM ods_ticket GROUP BY status`;
export const UNIQUES = "SELECT city, COUNT(DISTINCT rider) FROM trips GROUP BY city";
