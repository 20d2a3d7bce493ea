/** A name node and a data node that serve only those who have logged in to an MIT KDC. */
import { writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { flinkHome, java11Home, pipelineJars, serviceHome, serviceProgram } from "../../../../tools/engines";
import { consoleLogging } from "../../../jvm/support/log4j";
import { HDFS, statePath } from "../layout";
import { accepts, exec, LIGHT_JVM, Server, stateFolder } from "../../../jvm/support/processes";
import { writeSite } from "./hadoop-files";

const KDC = { host: HDFS.host, port: 88 };
const SERVICE = `hdfs/cluster@${HDFS.realm}`;

/** `client/` has what a cluster's administrator gives out: krb5.conf, the two site files, and the user's keytab. */
export const hdfsFile = (...parts: string[]): string => statePath("hdfs", ...parts);
export const HDFS_USER = `lake@${HDFS.realm}`;

async function startKdc(): Promise<void> {
  const [profile, settings] = [hdfsFile("kdc.conf"), hdfsFile("client", "krb5.conf")];
  const realm = (...lines: string[]) => `[realms]\n${HDFS.realm} = {\n${lines.join("\n")}\n}\n`;
  const address = `${KDC.host}:${KDC.port}`;
  writeFileSync(
    settings,
    `[libdefaults]\ndefault_realm = ${HDFS.realm}\nudp_preference_limit = 1\n${realm(`kdc = ${address}`)}`,
  );
  writeFileSync(
    profile,
    realm(
      `kdc_listen = ${address}`,
      `kdc_tcp_listen = ${address}`,
      `database_name = ${hdfsFile("principals")}`,
      `key_stash_file = ${hdfsFile("stash")}`,
    ),
  );
  const env = { KRB5_CONFIG: settings, KRB5_KDC_PROFILE: profile };
  const tool = (name: string, ...args: string[]) =>
    exec("env", [...Object.entries(env).map((pair) => pair.join("=")), serviceProgram(name, "sbin"), ...args]);
  await tool("kdb5_util", "create", "-s", "-P", "local-master-key");
  for (const [principal, keytab] of [
    [SERVICE, hdfsFile("keytab")],
    [HDFS_USER, hdfsFile("client", "keytab")],
  ] as const) {
    await tool("kadmin.local", "-p", "admin", "addprinc", "-randkey", principal);
    await tool("kadmin.local", "-p", "admin", "ktadd", "-k", keytab, principal);
  }
  await new Server("kdc", serviceProgram("krb5kdc", "sbin"), ["-n"], env).ready(() => accepts(KDC));
}

function writeSettings(): void {
  const core = { "fs.defaultFS": `hdfs://${HDFS.host}:${HDFS.port}`, "hadoop.security.authentication": "kerberos" };
  const shared = {
    "dfs.namenode.kerberos.principal": SERVICE,
    "dfs.data.transfer.protection": "authentication",
    "dfs.replication": 1,
  };
  writeSite(hdfsFile("client", "core-site.xml"), core);
  writeSite(hdfsFile("client", "hdfs-site.xml"), shared);
  writeSite(hdfsFile("core-site.xml"), {
    ...core,
    "hadoop.tmp.dir": hdfsFile("data"),
    "hadoop.user.group.static.mapping.overrides": "lake=supergroup",
  });
  writeSite(hdfsFile("hdfs-site.xml"), {
    ...shared,
    "dfs.namenode.keytab.file": hdfsFile("keytab"),
    "dfs.datanode.keytab.file": hdfsFile("keytab"),
    "dfs.datanode.kerberos.principal": SERVICE,
    "dfs.web.authentication.kerberos.principal": SERVICE,
    "dfs.block.access.token.enable": true,
    "ignore.secure.ports.for.testing": true,
    "dfs.namenode.datanode.registration.ip-hostname-check": false,
    "dfs.namenode.http-address": "127.0.0.1:9870",
    "dfs.datanode.hostname": HDFS.host,
    "dfs.datanode.address": `${HDFS.host}:9866`,
    "dfs.datanode.ipc.address": `${HDFS.host}:9867`,
    "dfs.datanode.http.address": "127.0.0.1:9864",
  });
}

/** What starts a JVM with Hadoop's jars and the servers' settings. */
export function hdfsJvm(): string[] {
  const logging = ["log4j-api", "log4j-core", "log4j-1.2-api", "log4j-slf4j-impl"].map((name) =>
    join(flinkHome("1.17"), "lib", `${name}-2.17.1.jar`),
  );
  const hadoop = pipelineJars("1.17").filter((jar) => /\/(hadoop-client|commons)-[^/]*$/.test(jar));
  const classPath = [hdfsFile(), ...logging, ...hadoop, join(serviceHome("hdfs"), "*")].join(delimiter);
  return [...LIGHT_JVM, "-Xmx512m", `-Djava.security.krb5.conf=${hdfsFile("client", "krb5.conf")}`, "-cp", classPath];
}

export async function startHdfs(): Promise<void> {
  stateFolder("hdfs", "client");
  await startKdc();
  writeSettings();
  const java = join(java11Home(), "bin", "java");
  const jvm = [consoleLogging(hdfsFile(), "INFO"), ...hdfsJvm()];
  const [nameNode, dataNode] = ["namenode.NameNode", "datanode.DataNode"].map(
    (name) => `org.apache.hadoop.hdfs.server.${name}`,
  ) as [string, string];
  await exec(java, [...jvm, nameNode, "-format", "-nonInteractive"]);
  await new Server("hdfs-name-node", java, [...jvm, nameNode]).ready(() => accepts(HDFS));
  const data = new Server("hdfs-data-node", java, [...jvm, dataNode]);
  await data.ready(() => data.output().includes("successfully registered with NN"));
}
