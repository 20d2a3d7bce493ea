/** The servers around a pipeline. Each function starts its server if need be. They are installed for the long tests. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { java11Home, serviceProgram } from "../../../../tools/engines";
import { control } from "../control";
import { HDFS, logPath, METASTORE, POSTGRES, ZOOKEEPER } from "../layout";
import { exec } from "../../../jvm/support/processes";
import type { Service } from "../services";
import { HDFS_USER, hdfsFile, hdfsJvm } from "../services/hdfs";
import { metastoreJvm } from "../services/metastore";

export const start = (name: Service): Promise<void> => control("startService", { name });

const probe = (jvm: string[], name: string, ...args: string[]) =>
  exec(join(java11Home(), "bin", "java"), [...jvm, join(__dirname, "../services", `${name}.java`), ...args]);

export async function metastoreUri(): Promise<string> {
  await start("metastore");
  return `thrift://${METASTORE.host}:${METASTORE.port}`;
}

export interface HiveTable {
  readonly location: string;
  readonly inputFormat: string;
  /** As `name type`, less Hudi's own and the partition columns. */
  readonly columns: string[];
  /** Locations, by their values. */
  readonly partitions: Record<string, string>;
}

export async function hiveTables(database: string): Promise<Record<string, HiveTable>> {
  const output = await probe(metastoreJvm(), "MetastoreProbe", METASTORE.host, String(METASTORE.port), database);
  return JSON.parse(output) as Record<string, HiveTable>;
}

/** A table of text files with the columns `id` and `status`, partitioned by `dt`, in a new database. */
export async function createHiveTable(database: string, table: string, location: string): Promise<void> {
  await probe(metastoreJvm(), "MetastoreProbe", METASTORE.host, String(METASTORE.port), database, table, location);
}

export async function zooKeeperServers(): Promise<string> {
  await start("zookeeper");
  return `${ZOOKEEPER.host}:${ZOOKEEPER.port}`;
}

/** The addresses that have made a node to ask for a lock, from ZooKeeper's audit log. */
export function lockAskers(lock: string): string[] {
  const lines = readFileSync(logPath("zookeeper.log"), "utf8").split("\n");
  const asks = lines.filter((line) => line.includes("operation=create") && line.includes(`znode=${lock}/`));
  return [...new Set(asks.flatMap((line) => /\bip=([\d.]+)/.exec(line)?.[1] ?? []))];
}

/** What an administrator gives to a user. */
export async function hdfsAccess() {
  await start("hdfs");
  const text = (name: string) => ({ [name]: readFileSync(hdfsFile("client", name), "utf8") });
  return {
    uri: `hdfs://${HDFS.host}:${HDFS.port}`,
    principal: HDFS_USER,
    keytab: readFileSync(hdfsFile("client", "keytab")),
    sites: { ...text("core-site.xml"), ...text("hdfs-site.xml") },
    kerberos: text("krb5.conf"),
  };
}

/** As `hadoop fs`. */
export function hadoopFs(...args: string[]): Promise<string> {
  return probe(hdfsJvm(), "HdfsProbe", HDFS_USER, hdfsFile("client", "keytab"), ...args);
}

/** Gives the last statement's rows, with `|` between their values. */
export async function psql(database: string, ...statements: string[]): Promise<string[]> {
  await start("postgres");
  const { host, port, username, password } = POSTGRES;
  const flags = ["-XqAt", "-v", "ON_ERROR_STOP=1", "-h", host, "-p", String(port), "-U", username, "-d", database];
  const output = await exec("env", [
    `PGPASSWORD=${password}`,
    serviceProgram("psql"),
    ...flags,
    ...statements.flatMap((each) => ["-c", each]),
  ]);
  return output.split("\n").filter(Boolean);
}
