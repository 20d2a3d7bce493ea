/** A bridge with one network namespace for each pod. Every address is in 127.0.0.0/8, and there is no route out. */
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { GATEWAY } from "./layout";
import { exec, stateFolder } from "../../jvm/support/processes";

/** Narrows `lo` from 127.0.0.0/8, and lets the rest of that range cross a link. */
const LOOPBACK = `
  echo 1 > /proc/sys/net/ipv4/conf/all/route_localnet
  ip link set lo up
  ip address del 127.0.0.1/8 dev lo
  ip address add 127.0.0.1/16 dev lo`;

export const resolverConfig = (namespace: string): string =>
  `nameserver ${GATEWAY}\nsearch ${namespace}.svc.cluster.local svc.cluster.local cluster.local\noptions ndots:5\n`;

export async function createNetwork(): Promise<void> {
  const links = JSON.parse(await exec("ip", ["-json", "link"])) as { flags: string[] }[];
  if (links.some((link) => link.flags.includes("UP"))) {
    throw new Error("The cluster starts only in a new network namespace: use `tsx test/cluster/run.ts`.");
  }
  // A bridge with no MAC address of its own changes it as pods come and go.
  const bridge = `
    ip link add pods address 02:00:00:00:00:01 type bridge
    ip address add ${GATEWAY}/16 dev pods scope global
    ip link set pods up`;
  await exec("sh", ["-ec", LOOPBACK + bridge]);

  const resolver = join(stateFolder("network"), "resolv.conf");
  writeFileSync(resolver, resolverConfig("default"));
  await exec("mount", ["--bind", resolver, "/etc/resolv.conf"]);
}

export interface PodNetwork {
  readonly address: string;
  /** For `nsenter --net`. */
  readonly namespaceFile: string;
  remove(): Promise<void>;
}

let podsSoFar = 0;

/** No address is given out twice, so nothing can reach a new pod by an old one's. */
export async function createPodNetwork(): Promise<PodNetwork> {
  const index = podsSoFar++;
  const address = `127.1.${1 + Math.floor(index / 250)}.${1 + (index % 250)}`;
  const link = `pod${index}`;
  const namespaceFile = join(stateFolder("network"), link);
  writeFileSync(namespaceFile, "");
  await exec("unshare", [`--net=${namespaceFile}`, "true"]);
  await exec("ip", [
    "link",
    "add",
    link,
    "up",
    "master",
    "pods",
    "type",
    "veth",
    "peer",
    "eth0",
    "netns",
    namespaceFile,
  ]);
  const inside = `
    ip address add ${address}/16 dev eth0 scope global
    ip link set eth0 up`;
  await exec("nsenter", [`--net=${namespaceFile}`, "sh", "-ec", LOOPBACK + inside]);
  return {
    address,
    namespaceFile,
    async remove() {
      await exec("ip", ["link", "delete", link]);
      await exec("umount", ["--lazy", namespaceFile]);
      rmSync(namespaceFile);
    },
  };
}
