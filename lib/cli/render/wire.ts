import { formatPath, isPlainObject, type PropertyPath, valueAt } from "../../util/plain";
import { placeholder } from "../../model/arguments/unknown";

/** How Pulumi's protocol marks an unknown value, and a secret. */
export const UNKNOWN = "04da6b54-80e4-46f7-96ec-b56ff0331ba9";
const SIGNATURE = "4dabf18193072939515e22adb298388d";
const SECRET = "1b47061264138c4ac30d75fd1eb44270";

/** What `pulumi stack output` prints for a secret. */
export const SECRET_TEXT = "[secret]";

export function isSecret(value: unknown): value is Record<string, unknown> {
  return isPlainObject(value) && value[SIGNATURE] === SECRET;
}

export type Properties = Readonly<Record<string, unknown>>;

/** Whether a resource is a FlinkDeployment, or a CronJob of this package. */
export function isWorkload(type: string, metadata: unknown): boolean {
  if (/^kubernetes:flink\.apache\.org\/\w+:FlinkDeployment$/.test(type)) return true;
  const owner = valueAt(metadata, ["labels", "app.kubernetes.io/part-of"]);
  return type === "kubernetes:batch/v1:CronJob" && owner === "flink-hudi";
}

/** A resource's properties as plain data, with a named placeholder for each value that is unknown or secret. */
export function withPlaceholders(value: unknown, owner: string, path: PropertyPath = []): unknown {
  if (value === UNKNOWN || isSecret(value)) return placeholder(`${owner}.${formatPath(path)}`);
  if (Array.isArray(value)) return value.map((item, index) => withPlaceholders(item, owner, [...path, index]));
  if (!isPlainObject(value)) return value;
  const entries = Object.entries(value).filter(([, item]) => item !== null && item !== undefined);
  return Object.fromEntries(entries.map(([key, item]) => [key, withPlaceholders(item, owner, [...path, key])]));
}
