import { unlessEmpty } from "../util/plain";
import type { ObjectMeta } from "./kubernetes";

/** Every object of ours has a name and labels. */
export interface Metadata extends Pick<ObjectMeta, "namespace" | "annotations"> {
  readonly name: string;
  readonly labels: Readonly<Record<string, string>>;
}

/** A Kubernetes object, as plain JSON. */
export interface Manifest {
  readonly apiVersion: string;
  readonly kind: string;
  readonly metadata: Metadata;
  readonly [field: string]: unknown;
}

/** A field that a `transform` may not change, since the rules have judged it, with what to use in its place. */
export interface FixedField {
  readonly path: readonly (string | number)[];
  readonly argument: string;
}

export const IDENTITY_FIELDS: readonly FixedField[] = [
  { path: ["apiVersion"], argument: "another component" },
  { path: ["kind"], argument: "another component" },
  { path: ["metadata", "name"], argument: "deploymentName" },
  { path: ["metadata", "namespace"], argument: "namespace" },
];

export function metadata(name: string, namespace?: string, annotations?: Readonly<Record<string, string>>): Metadata {
  return {
    name,
    namespace,
    labels: { "app.kubernetes.io/part-of": "flink-hudi" },
    annotations: unlessEmpty(annotations),
  };
}
