/**
 * Stands in for the API server's Leases, so that a test of a table's rows can compact it with no cluster. It knows no
 * rights and no races: test/cluster/maintenance tests those, on the real server.
 */
import { once } from "node:events";
import { copyFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:https";
import type { AddressInfo } from "node:net";
import { basename, join } from "node:path";
import { text } from "node:stream/consumers";
import type { PodIdentity } from "../runtime/support/maintenance";
import { scratch } from "./jvm";
import { signCertificate } from "./kafka/certificates";
import { caPath, GATEWAY } from "./layout";

export async function withLeases<T>(work: (pod: PodIdentity) => Promise<T>): Promise<T> {
  const account = scratch("account");
  writeFileSync(join(account, "token"), "none");
  // Kafka's authority is the one that every sandbox has.
  copyFileSync(caPath("kafka"), join(account, "ca.crt"));
  const leases = new Map<string, string>();
  const server = createServer(await signCertificate("kafka", basename(account)), (request, response) => {
    void text(request).then((body) => {
      const { method, url } = request;
      const name =
        method === "POST" ? (JSON.parse(body) as { metadata: { name: string } }).metadata.name : basename(url!);
      if (method === "POST" || method === "PUT") leases.set(name, body);
      response.writeHead(leases.has(name) ? 200 : 404).end(leases.get(name));
      if (method === "DELETE") leases.delete(name);
    });
  });
  await once(server.listen(0, GATEWAY), "listening");
  try {
    const { port } = server.address() as AddressInfo;
    return await work({ account, server: { host: GATEWAY, port }, namespace: "lake", name: "maintenance", uid: "1" });
  } finally {
    server.close();
  }
}
