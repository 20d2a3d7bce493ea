/** Writes a pod's volumes into folders, once, when the pod starts. */
import { chmodSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { ConfigMapProjection, Volume, VolumeProjection } from "kubernetes-types/core/v1";
import { api } from "../api";
import { fieldValue, resourceValue } from "./downward";
import { CannotStart, type Pod, readEntries, UNSUPPORTED } from "./pod";

interface File {
  readonly path: string;
  readonly content: Buffer | string;
  readonly mode?: number;
}

/** Makes `<folder>/<volume name>` for each volume. */
export async function writeVolumes(pod: Pod, address: string, folder: string): Promise<void> {
  rmSync(folder, { recursive: true, force: true });
  for (const volume of pod.spec.volumes ?? []) {
    mkdirSync(join(folder, volume.name), { recursive: true });
    const { defaultMode = 0o644 } = volume.configMap ?? volume.secret ?? volume.downwardAPI ?? volume.projected ?? {};
    for (const source of sourcesOf(volume)) {
      for (const file of await filesOf(pod, address, source)) {
        const path = join(folder, volume.name, file.path);
        mkdirSync(dirname(path), { recursive: true });
        writeFileSync(path, file.content);
        chmodSync(path, file.mode ?? defaultMode);
      }
    }
  }
}

function sourcesOf({ configMap, secret, downwardAPI, projected }: Volume): VolumeProjection[] {
  if (configMap) return [{ configMap }];
  if (secret) return [{ secret: { ...secret, name: secret.secretName } }];
  if (downwardAPI) return [{ downwardAPI }];
  return projected?.sources ?? [];
}

async function filesOf(pod: Pod, address: string, source: VolumeProjection): Promise<File[]> {
  if (source.configMap) return keyFiles(pod, "configmap", source.configMap);
  if (source.secret) return keyFiles(pod, "secret", source.secret);
  if (source.downwardAPI) {
    return (source.downwardAPI.items ?? []).map(({ path, mode, fieldRef, resourceFieldRef }) => ({
      path,
      mode,
      content: fieldRef ? fieldValue(pod, address, fieldRef.fieldPath) : resourceValue(pod, resourceFieldRef!),
    }));
  }
  if (source.serviceAccountToken) {
    const { path, audience, expirationSeconds } = source.serviceAccountToken;
    return [{ path, content: await requestToken(pod, audience, expirationSeconds) }];
  }
  throw new CannotStart(UNSUPPORTED, `the pod runner cannot project ${Object.keys(source).join()}`);
}

async function keyFiles(pod: Pod, kind: "configmap" | "secret", source: ConfigMapProjection): Promise<File[]> {
  const entries = await readEntries(pod, kind, source, "volume");
  if (!source.items) return [...entries].map(([path, content]) => ({ path, content }));
  return source.items.flatMap(({ key, path, mode }) => {
    const content = entries.get(key);
    if (content) return [{ path, mode, content }];
    if (source.optional) return [];
    throw new CannotStart("ContainerCreating", `${kind} "${source.name}" has no key "${key}"`);
  });
}

/** A token of the pod's own account, which is valid only while the pod exists. */
async function requestToken(pod: Pod, audience?: string, expirationSeconds?: number): Promise<string> {
  const { name, namespace, uid } = pod.metadata;
  const boundObjectRef = { apiVersion: "v1", kind: "Pod", name, uid };
  const { status } = await api<{ status: { token: string } }>(
    "POST",
    `/api/v1/namespaces/${namespace}/serviceaccounts/${pod.spec.serviceAccountName}/token`,
    { spec: { audiences: audience ? [audience] : [], expirationSeconds, boundObjectRef } },
  );
  return status.token;
}
