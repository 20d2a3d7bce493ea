/** Hive's standalone metastore, on an embedded Derby. */
import { delimiter, join } from "node:path";
import { java11Home, pipelineJars, serviceHome } from "../../../../tools/engines";
import { consoleLogging } from "../../../jvm/support/log4j";
import { METASTORE } from "../layout";
import { accepts, LIGHT_JVM, Server, stateFolder } from "../../../jvm/support/processes";
import { S3_SETTINGS, writeSite } from "./hadoop-files";

/** What starts a JVM with the metastore's jars and settings. */
export function metastoreJvm(): string[] {
  const hadoop = pipelineJars("1.17").filter((jar) => /\/(hadoop|aws|joda|jackson|http)[^/]*$/.test(jar));
  const classPath = [stateFolder("metastore"), ...hadoop, join(serviceHome("metastore"), "*")].join(delimiter);
  return [...LIGHT_JVM, "-Xmx512m", "-cp", classPath];
}

export async function startMetastore(): Promise<void> {
  const folder = stateFolder("metastore");
  writeSite(join(folder, "core-site.xml"), { ...S3_SETTINGS, "hadoop.tmp.dir": stateFolder("metastore", "tmp") });
  writeSite(join(folder, "metastore-site.xml"), {
    "metastore.warehouse.dir": `file://${stateFolder("metastore", "warehouse")}`,
    "metastore.schema.verification": false,
    "datanucleus.schema.autoCreateAll": true,
    // The defaults name classes of Hive's query engine.
    "metastore.task.threads.always": "org.apache.hadoop.hive.metastore.events.EventCleanerTask",
    "metastore.expression.proxy": "org.apache.hadoop.hive.metastore.DefaultPartitionExpressionProxy",
    "metastore.storage.schema.reader.impl": "org.apache.hadoop.hive.metastore.DefaultStorageSchemaReader",
  });
  const main = ["org.apache.hadoop.hive.metastore.HiveMetaStore", "-p", String(METASTORE.port)];
  const args = [consoleLogging(folder, "INFO"), ...metastoreJvm(), ...main];
  await new Server("metastore", join(java11Home(), "bin", "java"), args, { AWS_EC2_METADATA_DISABLED: "true" }).ready(
    () => accepts(METASTORE),
  );
}
