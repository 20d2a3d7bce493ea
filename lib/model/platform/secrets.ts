/** Keys of Kubernetes Secrets. A pod mounts each as a file, so that no value enters a manifest. */
import * as z from "zod";
import { late, matching, object, objectName } from "../arguments/schema";
import type { SecretKey } from "./security-data";

export const secretName = late(objectName);

export const secretKey = object({
  secret: secretName,
  key: matching(/^(?!\.\.?$|\.\.)[\w.-]{1,253}$/, 'the key of a Secret: letters, digits, ".", "_" and "-"'),
});

export const secretOptions = z.record(matching(/^[^\s\p{Cc}]+$/u, "an option's key"), secretKey).default({});

export function secretFolder(secret: string): string {
  return `/opt/flink-hudi/secrets/${secret}`;
}

export function secretPath({ secret, key }: SecretKey): string {
  return `${secretFolder(secret)}/${key}`;
}

/** Stands for the value in a table's options, until the runner puts that in its place. */
export function secretReference({ secret, key }: SecretKey): string {
  return `\${secret:${secret}/${key}}`;
}

export function credentialsOf(secret: string): [username: SecretKey, password: SecretKey] {
  return [
    { secret, key: "username" },
    { secret, key: "password" },
  ];
}
