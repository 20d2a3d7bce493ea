import { withoutUndefined } from "../util/plain";

export interface Metadata {
  readonly name: string;
  readonly namespace?: string;
  readonly labels: Readonly<Record<string, string>>;
  readonly annotations?: Readonly<Record<string, string>>;
}

/** A Kubernetes object, as plain JSON. */
export interface Manifest {
  readonly apiVersion: string;
  readonly kind: string;
  readonly metadata: Metadata;
  readonly [field: string]: unknown;
}

/** A part of a manifest that the rules have judged, with the argument that sets it. */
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

export function unlessEmpty<T extends object>(value: T | undefined): T | undefined {
  return value && Object.keys(withoutUndefined(value as Record<string, unknown>)).length > 0 ? value : undefined;
}
