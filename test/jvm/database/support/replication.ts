/** A database, Debezium and a HudiDatabase, which a test drives step by step. */
import { Session } from "../../support/session";
import { DatabaseRun } from "./database-run";
import { startDebezium, startMysql, startPostgresql } from "./servers";
import { Workload } from "./workloads";

const DIALECTS = {
  mysql: { start: startMysql, schema: "shop", inSchema: "DATABASE()" },
  postgresql: { start: startPostgresql, schema: "public", inSchema: "'public'" },
};

const inOrder = (rows) => rows.sort((a, b) => String([a.id, a.no]).localeCompare(String([b.id, b.no])));

export class Replication {
  readonly session = new Session();
  readonly workload: Workload;
  readonly run: DatabaseRun;
  database;
  debezium;
  private marks = 0;

  constructor(
    private readonly dialect: "mysql" | "postgresql",
    readonly name: string,
  ) {
    this.workload = new Workload(dialect);
    this.run = new DatabaseRun(this.session, dialect, {
      topicPrefix: `${name}.${DIALECTS[dialect].schema}`,
      exclude: ["tmp_*"],
      tables: {
        Order: { name: "orders", buckets: 1, partitionBy: ["created_day"], omit: ["card_number"] },
        ...(dialect === "mysql" && { reviews: { primaryKey: ["id"] } }),
      },
    });
  }

  async open(port: number): Promise<void> {
    this.database = await DIALECTS[this.dialect].start(this.name, port);
    await this.database.sql("CREATE TABLE tmp_marks (mark VARCHAR(20) PRIMARY KEY)");
    this.run.commitDump(await this.database.dump());
  }

  /** Kills the connector that runs, if one does, and starts this one. It has then taken any snapshot. */
  async connect(connector: string, settings = {}): Promise<void> {
    await this.debezium?.stop("SIGKILL");
    this.debezium = startDebezium(`${this.name}-${connector}`, this.name, this.database, settings);
    // The first mark may be part of the snapshot.
    await this.change("");
    await this.change("");
  }

  /** Runs the statements, and waits until their changes are in Kafka. */
  async change(statements: string): Promise<void> {
    const mark = `mark ${this.marks++}.`;
    await this.database.sql(`${statements}\nINSERT INTO tmp_marks VALUES ('${mark}');`);
    await this.debezium.ready(() => this.debezium.output().includes(mark));
  }

  async rowsOf(table: string, inLake: string) {
    const [schema, name] = table.includes(".")
      ? [`'${table.split(".")[0]}'`, table.split(".")[1]]
      : [DIALECTS[this.dialect].inSchema, table];
    const listed = `SELECT column_name FROM information_schema.columns WHERE table_schema = ${schema} AND table_name = '${name}'`;
    const columns = (await this.database.sql(listed)).match(/.+/g).filter((column) => column !== "card_number");
    const select = this.workload.select(table.includes(".") ? table : this.workload.quoted(table), columns);
    const stored = ((await this.database.sql(select)).match(/.+/g) ?? []).map((line) => JSON.parse(line));
    // A BIGINT is text only where JavaScript would round it.
    const texts = (row) => ({ ...row, ...("big" in row && { big: row.big === null ? null : String(row.big) }) });
    const landed = (await this.run.rows(inLake)).map((row) => ({ ...texts(row), _log_position: undefined }));
    return { landed: inOrder(landed), stored: inOrder(stored.map((row) => ({ ...row, _rescued: null }))) };
  }

  /** Until the job has committed all that Kafka has. */
  async catchUp(): Promise<void> {
    const topics = new Set(this.debezium.output().match(/(?<=^SENT )\S+/gm));
    await this.run.readAll([...topics]);
  }

  async close(): Promise<void> {
    this.session.close();
    await this.debezium?.stop("SIGKILL");
    await this.database?.server.stop("SIGKILL");
  }
}
