/** A real database, and Debezium on its log with the default settings. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { condaProgram, javaProgram } from "../../../../tools/engines";
import { databaseProgram, debeziumHome } from "../../../../tools/engines/debezium";
import { bootstrapServers } from "../../support/kafka/client";
import { AS_NOBODY, exec, LIGHT_JVM, Server, stateFolder } from "../../support/processes";

const HOST = "127.0.0.1";

export interface Database {
  readonly server: Server;
  /** Runs statements, and gives what the last one selects, a row on each line. */
  sql(text: string): Promise<string>;
  dump(): Promise<string>;
  readonly connector: Record<string, string | number>;
}

function script(name: string, text: string): string {
  writeFileSync(join(stateFolder(name), "script.sql"), text);
  return join(stateFolder(name), "script.sql");
}

const schemaOf = (dialect) => readFileSync(join(__dirname, `../../../support/databases/${dialect}-schema.sql`), "utf8");

export async function startMysql(name: string, port: number): Promise<Database> {
  const own = ["--no-defaults", "--user=root", `--datadir=${stateFolder(name, "data")}`, "--skip-innodb-doublewrite"];
  await exec(databaseProgram("mysqld"), [...own, "--initialize-insecure"]);
  const listening = [`--bind-address=${HOST}`, `--port=${port}`, "--socket=socket", "--mysqlx=OFF"];
  const light = ["--performance-schema=OFF", "--sync-binlog=0", "--innodb-flush-log-at-trx-commit=0"];
  const server = new Server(name, databaseProgram("mysqld"), [...own, ...listening, ...light], { TZ: "UTC" });
  const client = [
    "--no-defaults",
    `--host=${HOST}`,
    `--port=${port}`,
    "--user=root",
    "--default-character-set=utf8mb4",
  ];
  const run = (text, ...more) =>
    exec("sh", ["-c", 'exec "$@" < "$0"', script(name, text), databaseProgram("mysql"), ...client, "-NBr", ...more]);
  await server.ready(() => run("CREATE DATABASE IF NOT EXISTS shop CHARACTER SET utf8mb4").then(() => true));
  await run(schemaOf("mysql"), "shop");
  return {
    server,
    sql: (text) => run(text, "shop"),
    dump: () => exec(databaseProgram("mysqldump"), [...client, "--no-data", "--routines", "shop"]),
    connector: {
      "connector.class": "io.debezium.connector.mysql.MySqlConnector",
      "database.port": port,
      "database.user": "root",
      "database.server.id": 2,
      "schema.history.internal": "io.debezium.storage.file.history.FileSchemaHistory",
      "schema.history.internal.file.filename": "history",
    },
  };
}

export async function startPostgresql(name: string, port: number): Promise<Database> {
  const data = join(stateFolder(name), "data");
  const asNobody = (program, ...args) => [...AS_NOBODY, databaseProgram(program), ...args];
  await exec(condaProgram("bwrap"), asNobody("initdb", "--no-sync", "--encoding=UTF8", "--username=postgres", data));
  const flags = ["-D", data, "-h", HOST, "-p", String(port), "-k", "", "-F", "-c", "wal_level=logical"];
  const server = new Server(name, condaProgram("bwrap"), asNobody("postgres", ...flags), { TZ: "UTC" });
  const client = [`--host=${HOST}`, `--port=${port}`, "--dbname=user=postgres client_encoding=UTF8"];
  const sql = (text) =>
    exec(databaseProgram("psql"), [...client, "-qAtX", "-vON_ERROR_STOP=1", "-f", script(name, text)]);
  await server.ready(() => sql("SELECT 1"));
  await sql(schemaOf("postgresql"));
  return {
    server,
    sql,
    dump: () => exec(databaseProgram("pg_dump"), [...client, "--schema-only"]),
    connector: {
      "connector.class": "io.debezium.connector.postgresql.PostgresConnector",
      "database.port": port,
      "database.user": "postgres",
      "database.dbname": "postgres",
      // The default plug-in is not part of PostgreSQL.
      "plugin.name": "pgoutput",
    },
  };
}

/** A connector of a new `name` takes a snapshot. One of an old name goes on from the offsets that it had saved. */
export function startDebezium(name: string, prefix: string, { connector }: Database, settings = {}): Server {
  const all = {
    ...{ name, "topic.prefix": prefix, "database.hostname": HOST, "database.password": "" },
    ...{ "offset.storage.file.filename": "offsets", "slot.name": name.replaceAll("-", "_") },
    ...connector,
    ...settings,
  };
  const java = [...LIGHT_JVM, "-Dfile.encoding=UTF-8", "-Duser.timezone=UTC", "-cp", join(debeziumHome(), "*")];
  const args = [join(__dirname, "Capture.java"), bootstrapServers(), ...Object.entries(all).map((it) => it.join("="))];
  return new Server(name, javaProgram("java", "2.1"), [...java, ...args]);
}
