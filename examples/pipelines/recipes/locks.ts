/** A table with a metadata table, whose writer and CronJob share a lock in ZooKeeper. */
import { config, lake } from "../site";
import { tickets } from "../tickets";

const platform = lake({ lock: { type: "zookeeper", servers: config.get("zookeeper") ?? "zookeeper:2181" } });

tickets(platform, { table: { metadataTable: true } });
