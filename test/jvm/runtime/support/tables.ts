/** Hudi tables in local folders, written by the real Flink connector. A table's folder can be copied. */
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratch, succeeded } from "../../support/jvm";
import { jsonSink, runSql, withOptions } from "./sql";

export type Row = readonly [id: number, status: string, version: number, day: string];

/** A writer that only plans. */
export const WRITER_OPTIONS = {
  "table.type": "MERGE_ON_READ",
  "index.type": "BUCKET",
  "hoodie.bucket.index.num.buckets": "2",
  "hoodie.datasource.write.recordkey.field": "id",
  "hoodie.datasource.write.partitionpath.field": "created_day",
  "precombine.field": "version",
  "metadata.enabled": "false",
  "compaction.schedule.enabled": "true",
  "compaction.delta_commits": "1",
  "compaction.async.enabled": "false",
  "clean.async.enabled": "false",
  "hoodie.archive.automatic": "false",
  // Hudi lists the files itself when its timeline server does not answer, by default after five minutes.
  "hoodie.filesystem.view.remote.timeout.secs": "20",
};

export interface Table {
  readonly path: string;
  /** Laid over the writer's. */
  readonly options?: Record<string, string>;
}

const COLUMNS = "id INT, status STRING, version INT, created_day STRING";

function ddl(name: string, { path, options }: Table): string {
  const all = withOptions({ connector: "hudi", path: `file://${path}`, ...WRITER_OPTIONS, ...options });
  return `CREATE TABLE ${name} (${COLUMNS}, PRIMARY KEY (id) NOT ENFORCED) PARTITIONED BY (created_day) ${all}`;
}

/** Makes one commit in every table for each batch. */
export async function write(tables: Table[], ...batches: Row[][]): Promise<void> {
  const commits = batches.map((rows) => {
    const values = rows.map(([id, status, version, day]) => `(${id}, '${status}', ${version}, '${day}')`).join(", ");
    return `EXECUTE STATEMENT SET BEGIN ${tables.map((_, n) => `INSERT INTO t${n} VALUES ${values};`).join(" ")} END`;
  });
  const statements = [...tables.map((table, n) => ddl(`t${n}`, table)), ...commits];
  succeeded(await runSql({ statements, inserts: [] }));
}

/** Each table's rows, by id. */
export async function read(...tables: Table[]): Promise<Row[][]> {
  const sinks = tables.map((_, n) => jsonSink<object>(`out${n}`, COLUMNS));
  const statements = [...tables.map((table, n) => ddl(`t${n}`, table)), ...sinks.map((sink) => sink.ddl)];
  const inserts = tables.map((_, n) => `INSERT INTO out${n} SELECT * FROM t${n}`);
  succeeded(await runSql({ statements, inserts }, { "execution.runtime-mode": "batch" }));
  return sinks.map((sink) => (sink.rows().map(Object.values) as unknown as Row[]).sort((a, b) => a[0] - b[0]));
}

export function copy(table: Table, options?: Record<string, string>): Table {
  const path = scratch("table");
  cpSync(table.path, path, { recursive: true, preserveTimestamps: true });
  return { path, options: { ...table.options, ...options } };
}

/** Paths within the table, without the checksum files that Hadoop keeps beside local ones. */
export function files({ path }: Table, pattern = /./): string[] {
  return readdirSync(path, { recursive: true, encoding: "utf8" })
    .filter((file) => pattern.test(file) && !file.endsWith(".crc") && statSync(join(path, file)).isFile())
    .sort();
}

export function contents(table: Table, pattern?: RegExp): Record<string, string> {
  return Object.fromEntries(
    files(table, pattern).map((file) => [file, readFileSync(join(table.path, file), "base64")]),
  );
}

export function timelineFolder({ path }: Table): string {
  return [join(path, ".hoodie", "timeline"), join(path, ".hoodie")].find(existsSync)!;
}

/** The times of the active timeline's files that end in `suffix`, oldest first. */
export function instants(table: Table, suffix: string): string[] {
  const names = readdirSync(timelineFolder(table)).filter((name) => /^\d/.test(name) && name.endsWith(`.${suffix}`));
  return names.map((name) => /^\d+/.exec(name)![0]).sort();
}

export function pendingPlans(table: Table): string[] {
  return instants(table, "compaction.requested").filter((time) => !instants(table, "commit").includes(time));
}

/** What a writer leaves when it dies between a checkpoint and its commit. No heartbeat is left for it. */
export function uncommitLastWrite(table: Table): string {
  const time = instants(table, "deltacommit").at(-1)!;
  const later = (name: string) => (/^\.?(\d+)/.exec(name)?.[1] ?? "") > time;
  for (const name of readdirSync(timelineFolder(table))) {
    const completes = name.includes(time) && /\.deltacommit(\.crc)?$/.test(name);
    if (completes || later(name)) rmSync(join(timelineFolder(table), name));
  }
  return time;
}

export function editProperties(table: Table, edit: (text: string) => string): Table {
  const file = join(table.path, ".hoodie", "hoodie.properties");
  writeFileSync(file, edit(readFileSync(file, "utf8")));
  rmSync(join(table.path, ".hoodie", ".hoodie.properties.crc"), { force: true });
  return table;
}
