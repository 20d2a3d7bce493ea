import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { java11Home, serviceHome } from "../../../../tools/engines";
import { ZOOKEEPER } from "../layout";
import { accepts, LIGHT_JVM, Server, stateFolder } from "../../../jvm/support/processes";

export async function startZooKeeper(): Promise<void> {
  const settings = join(stateFolder("zookeeper"), "zoo.cfg");
  const lines = [
    `dataDir=${stateFolder("zookeeper", "data")}`,
    `clientPortAddress=${ZOOKEEPER.host}`,
    `clientPort=${ZOOKEEPER.port}`,
    "admin.enableServer=false",
  ];
  writeFileSync(settings, lines.join("\n"));
  const main = [
    "-Dzookeeper.audit.enable=true",
    "-cp",
    join(serviceHome("zookeeper"), "*"),
    "org.apache.zookeeper.server.ZooKeeperServerMain",
    settings,
  ];
  await new Server("zookeeper", join(java11Home(), "bin", "java"), [...LIGHT_JVM, "-Xmx256m", ...main]).ready(() =>
    accepts(ZOOKEEPER),
  );
}
