/** The servers that start when a test first asks for them. */
import { serviceHome } from "../../../../tools/engines";
import { installCrds } from "../engines/crds";
import { startTableReader } from "../reader/server";
import { startHdfs } from "./hdfs";
import { startMetastore } from "./metastore";
import { startPostgres } from "./postgres";
import { startZooKeeper } from "./zookeeper";

const SERVICES = {
  tableReader: startTableReader,
  metastore: startMetastore,
  zookeeper: startZooKeeper,
  hdfs: startHdfs,
  postgres: startPostgres,
  prometheusCrds: () => installCrds(serviceHome("prometheus-crds"), ".yaml"),
};
export type Service = keyof typeof SERVICES;

const started: Partial<Record<Service, Promise<void>>> = {};

export function startService(name: Service): Promise<void> {
  return (started[name] ??= SERVICES[name]());
}
