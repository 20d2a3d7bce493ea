/** The cluster's DNS. There is no kube-proxy, so every Service acts as a headless one: its name gives its ready pods. */
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { AUTHORITATIVE_ANSWER, decode, encode, RECURSION_AVAILABLE } from "dns-packet";
import type { PodList, Service } from "kubernetes-types/core/v1";
import { api, unlessMissing } from "../api";
import { GATEWAY } from "../layout";
import { messageOf } from "../../../jvm/support/wait";

const NO_SUCH_NAME = 3;

export async function startDns(): Promise<void> {
  const socket = createSocket("udp4");
  socket.on("message", (query, sender) => {
    answer(query).then(
      (reply) => socket.send(reply, sender.port, sender.address),
      (error) => console.error(`[cluster] DNS: ${messageOf(error)}`),
    );
  });
  await once(socket.bind(53, GATEWAY), "listening");
}

async function answer(query: Buffer): Promise<Buffer> {
  const { id, questions = [] } = decode(query);
  const { name = "", type } = questions[0] ?? {};
  const addresses = await resolve(name.toLowerCase());
  return encode({
    type: "response",
    id,
    flags: AUTHORITATIVE_ANSWER | RECURSION_AVAILABLE | (addresses.length === 0 ? NO_SUCH_NAME : 0),
    questions,
    answers: type === "A" ? addresses.map((data) => ({ type: "A", name, ttl: 0, data })) : [],
  });
}

async function resolve(host: string): Promise<string[]> {
  const [, name, namespace] = /^([a-z0-9-]+)\.([a-z0-9-]+)\.svc\.cluster\.local$/.exec(host) ?? [];
  if (!name) return [];
  if (name === "kubernetes" && namespace === "default") return [GATEWAY];

  const service = await unlessMissing(api<Service>("GET", `/api/v1/namespaces/${namespace}/services/${name}`));
  const labels = Object.entries(service?.spec?.selector ?? {}).map(([key, value]) => `${key}=${value}`);
  if (labels.length === 0) return [];
  const query = new URLSearchParams({ labelSelector: labels.join(",") }).toString();
  const pods = await api<PodList>("GET", `/api/v1/namespaces/${namespace}/pods?${query}`);
  return pods.items
    .filter((pod) => pod.status?.conditions?.some(({ type, status }) => type === "Ready" && status === "True"))
    .flatMap((pod) => pod.status?.podIP ?? []);
}
