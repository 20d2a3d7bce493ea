/** A table with a metadata table, whose writer and CronJob share a lock in ZooKeeper, or in the table's own storage. */
import { config, lake } from "../site";
import { tickets } from "../tickets";

const servers = config.get("zookeeper") ?? "zookeeper:2181";
const platform = lake({
  lock: config.getBoolean("storageLock") ? { type: "storage" } : { type: "zookeeper", servers },
});

tickets(platform, { table: { metadataTable: true } });
