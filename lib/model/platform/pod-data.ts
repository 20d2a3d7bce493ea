/** A Kubernetes toleration. */
export interface Toleration {
  /** The taint's key. Default: every key, with `"Exists"`. */
  readonly key?: string;
  /** How the value is matched. Default: `"Equal"`. */
  readonly operator?: "Equal" | "Exists";
  /** The taint's value. Default: the empty one. */
  readonly value?: string;
  /** The taint's effect. Default: every effect. */
  readonly effect?: "NoSchedule" | "PreferNoSchedule" | "NoExecute";
  /** How long the pod stays on a node with a `"NoExecute"` taint. Default: for ever. */
  readonly tolerationSeconds?: number;
}

/** Fields of a Kubernetes pod's `securityContext`. */
export interface PodSecurityContext {
  /** The user id of the pod's processes. Default: the image's own user, 9999 for Flink. */
  readonly runAsUser?: number;
  /** Their group id. Default: the image's own group. */
  readonly runAsGroup?: number;
  /** Whether a container that would run as root is refused. Default: true, unless `runAsUser` is 0. */
  readonly runAsNonRoot?: boolean;
  /** The group that owns the pod's volumes. Default: the image's own group. */
  readonly fsGroup?: number;
  /** When the volumes are given to that group. Default: `"Always"`, as in Kubernetes. */
  readonly fsGroupChangePolicy?: "OnRootMismatch" | "Always";
  /** More group ids for the processes. Default: none. */
  readonly supplementalGroups?: readonly number[];
  /** The system calls that they may make. Default: `{ type: "RuntimeDefault" }`. */
  readonly seccompProfile?: {
    readonly type: "RuntimeDefault" | "Localhost" | "Unconfined";
    /** The profile's file on the node. Required with `"Localhost"`. */
    readonly localhostProfile?: string;
  };
}

/** Settings for pods. `Text` is `string`, or an Input of one. */
export interface PodData<Text = string> {
  /** More labels for each pod. Default: none. */
  readonly labels?: Readonly<Record<string, string>>;
  /** More annotations for each pod. Default: none. */
  readonly annotations?: Readonly<Record<string, Text>>;
  /** The labels that a pod's node must have. Default: any node. */
  readonly nodeSelector?: Readonly<Record<string, string>>;
  /** The taints that pods tolerate. Default: none. */
  readonly tolerations?: readonly Toleration[];
  /** The pods' PriorityClass. Default: the cluster's. */
  readonly priorityClassName?: string;
  /** Its fields replace the default's. Default: one that meets the `restricted` Pod Security Standard. */
  readonly securityContext?: PodSecurityContext;
}
