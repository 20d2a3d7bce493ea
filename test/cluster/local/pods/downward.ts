/** The downward API: a pod's own fields and resources, as text. */
import type { Container, ResourceFieldSelector } from "kubernetes-types/core/v1";
import { GATEWAY } from "../layout";
import { allContainers, CannotStart, type Pod, UNSUPPORTED } from "./pod";

export const NODE_NAME = "local";

export function fieldValue(pod: Pod, address: string, path: string): string {
  const [, map, key] = /^metadata\.(annotations|labels)(?:\['(.+)'\])?$/.exec(path) ?? [];
  if (map) {
    const values = pod.metadata[map as "annotations" | "labels"] ?? {};
    if (key) return values[key] ?? "";
    const names = Object.keys(values).sort();
    return names.map((name) => `${name}=${JSON.stringify(values[name])}`).join("\n");
  }
  const value = {
    "metadata.name": pod.metadata.name,
    "metadata.namespace": pod.metadata.namespace,
    "metadata.uid": pod.metadata.uid,
    "spec.nodeName": NODE_NAME,
    "spec.serviceAccountName": pod.spec.serviceAccountName,
    "status.hostIP": GATEWAY,
    "status.hostIPs": GATEWAY,
    "status.podIP": address,
    "status.podIPs": address,
  }[path];
  if (value === undefined) throw new CannotStart(UNSUPPORTED, `the pod runner has no value for ${path}`);
  return value;
}

export function resourceValue(pod: Pod, selector: ResourceFieldSelector, own?: Container): string {
  const container = allContainers(pod).find(({ name }) => name === selector.containerName) ?? own;
  const [bound, resource] = selector.resource.split(".") as ["limits" | "requests", string];
  const amount = container?.resources?.[bound]?.[resource];
  if (amount === undefined && bound === "limits") {
    throw new CannotStart(UNSUPPORTED, `${selector.resource} is not set, and there is no node to take it from`);
  }
  const thousandths = (quantity: string) => Math.round(parseQuantity(quantity) * 1000);
  return String(Math.ceil(thousandths(amount ?? "0") / (thousandths(selector.divisor ?? "1") || 1000)));
}

export function parseQuantity(quantity: string): number {
  const [, digits, prefix, binary] = /^(.*?)(?:([mkKMGTP])(i)?)?$/.exec(quantity) ?? [];
  if (prefix === "m") return Number(digits) / 1000;
  const power = prefix ? "KMGTP".indexOf(prefix.toUpperCase()) + 1 : 0;
  return Number(digits) * (binary ? 1024 : 1000) ** power;
}
