/** Starts `TableReader.java` on the run's Flink and Hudi, with the S3 keys and nothing of the package's own runtime. */
import { delimiter, join } from "node:path";
import { flinkHome, javaOptions, javaProgram, pipelineJars, versionPair } from "../../../../tools/engines";
import { consoleLogging } from "../../../jvm/support/log4j";
import { TABLE_READER } from "../layout";
import { accepts, exec, LIGHT_JVM, Server, stateFolder } from "../../../jvm/support/processes";
import { S3_SETTINGS, writeSite } from "../services/hadoop-files";

export async function startTableReader(): Promise<void> {
  const folder = stateFolder("table-reader");
  const tmp = stateFolder("table-reader", "tmp");
  writeSite(join(folder, "core-site.xml"), { ...S3_SETTINGS, "hadoop.tmp.dir": tmp });

  const { flink } = versionPair();
  const classPath = ["-cp", [folder, join(flinkHome(flink), "lib", "*"), ...pipelineJars(flink)].join(delimiter)];
  const source = join(__dirname, "TableReader.java");
  const javacJvm = LIGHT_JVM.map((flag) => `-J${flag}`);
  await exec(javaProgram("javac"), [...javacJvm, ...classPath, "-proc:none", "-d", folder, source]);
  await new Server(
    "table-reader",
    javaProgram("java"),
    [
      ...javaOptions(),
      ...[...LIGHT_JVM, "-Xmx2g", "-Duser.timezone=UTC", `-Djava.io.tmpdir=${tmp}`],
      ...[consoleLogging(folder, "WARN"), ...classPath, "TableReader", TABLE_READER.host, String(TABLE_READER.port)],
    ],
    { HADOOP_CONF_DIR: folder, AWS_EC2_METADATA_DISABLED: "true" },
  ).ready(() => accepts(TABLE_READER));
}
