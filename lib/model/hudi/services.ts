/** The options by which a Hudi table uses its platform's metastore and lock. */
import { HUDI } from "./keys";
import { type Options, read, toOptions } from "../options/options";
import type { Platform } from "../platform/platform";
import type { Versions } from "../versions/versions";
import type { HudiTable } from "./table";
import { expireAfterOf } from "./upkeep";
import { hudiOf } from "../versions/releases";
import { hudiOption } from "../versions/engine-keys";

export const HUDI_ZOOKEEPER_LOCK = "org.apache.hudi.client.transaction.lock.ZookeeperBasedLockProvider";

/**
 * The runtime's name for the same lock, for a Hudi that would ignore the real name: see
 * `ignoresZooKeeperLockOfOneWriter`.
 */
export const OWN_ZOOKEEPER_LOCK = "flinkhudi.ZooKeeperLock";

const STORAGE_LOCK = "org.apache.hudi.client.transaction.lock.StorageBasedLockProvider";

/** The start of the DynamoDB lock's options. */
export const DYNAMODB = "hoodie.write.lock.dynamodb.";

export interface StoredName {
  readonly database: string;
  readonly table: string;
}

export function metastoreOf({ catalog }: Platform): string | undefined {
  return catalog?.type === "hive" ? catalog.uri : undefined;
}

export function glueRegionOf({ catalog, s3 }: Platform): string | undefined {
  return catalog?.type === "glue" ? (catalog.region ?? s3.region) : undefined;
}

export function syncsToGlue({ options }: { readonly options: Options }): boolean {
  return read(options, HUDI.hiveSync) === true && read(options, HUDI.hiveSyncMode) === "glue";
}

/** The catalog that the table's CronJob drops its expired partitions from. */
export function expiryCatalogOf(table: HudiTable): "hms" | "glue" | undefined {
  if (expireAfterOf(table) === undefined || !read(table.options, HUDI.hiveSync)) return undefined;
  return syncsToGlue(table) ? "glue" : read(table.options, HUDI.hiveUris) ? "hms" : undefined;
}

export function locksInStorage({ options }: { readonly options: Options }): boolean {
  return read(options, HUDI.lockProvider) === STORAGE_LOCK;
}

export function syncOptions(platform: Platform, name: StoredName | false, versions: Versions): Options {
  const { catalog } = platform;
  if (!catalog) return {};
  if (!name) return toOptions(versions, [[HUDI.hiveSync, false]]);
  return toOptions(versions, [
    [HUDI.hiveSync, true],
    [HUDI.hiveSyncMode, catalog.type === "glue" ? "glue" : "hms"],
    [HUDI.hiveUris, metastoreOf(platform)],
    [HUDI.hiveDatabase, name.database],
    [HUDI.hiveTable, name.table],
  ]);
}

/** @param stated The table's options so far, which say whether several processes commit to it. */
export function lockOptions({ lock }: Platform, name: StoredName, stated: Options, versions: Versions): Options {
  const shared = hudiOption({ options: stated, versions }, HUDI.concurrencyMode) !== "SINGLE_WRITER";
  const needed = shared || read(stated, HUDI.metadataTable) === true;
  if (!lock || !needed || read(stated, HUDI.lockProvider) !== undefined) return {};
  if (lock.type === "storage") return { [HUDI.lockProvider.spellings[0]]: STORAGE_LOCK };
  if (lock.type === "dynamodb") {
    return {
      [HUDI.lockProvider.spellings[0]]: "org.apache.hudi.aws.transaction.lock.DynamoDBBasedLockProvider",
      [`${DYNAMODB}table`]: lock.table,
      [`${DYNAMODB}region`]: lock.region,
      [`${DYNAMODB}partition_key`]: `${name.database}.${name.table}`,
    };
  }
  return {
    [HUDI.lockProvider.spellings[0]]: hudiOf(versions).ignoresZooKeeperLockOfOneWriter
      ? OWN_ZOOKEEPER_LOCK
      : HUDI_ZOOKEEPER_LOCK,
    "hoodie.write.lock.zookeeper.url": lock.servers,
    "hoodie.write.lock.zookeeper.base_path": lock.basePath ?? "/flink-hudi",
    "hoodie.write.lock.zookeeper.lock_key": `${name.database}.${name.table}`,
  };
}

/** `<database>.<table>` in the metastore. Undefined for a table that is not synced under a name that it states. */
export function hiveNameOf(options: Options): string | undefined {
  const [database, table] = [HUDI.hiveDatabase, HUDI.hiveTable].map((key) => read(options, key));
  return read(options, HUDI.hiveSync) && database && table ? `${database}.${table}`.toLowerCase() : undefined;
}
