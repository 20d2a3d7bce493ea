export interface Toleration {
  readonly key?: string;
  readonly operator?: "Equal" | "Exists";
  readonly value?: string;
  readonly effect?: "NoSchedule" | "PreferNoSchedule" | "NoExecute";
  readonly tolerationSeconds?: number;
}

export interface PodSecurityContext {
  readonly runAsUser?: number;
  readonly runAsGroup?: number;
  readonly runAsNonRoot?: boolean;
  readonly fsGroup?: number;
  readonly fsGroupChangePolicy?: "OnRootMismatch" | "Always";
  readonly supplementalGroups?: readonly number[];
  readonly seccompProfile?: {
    readonly type: "RuntimeDefault" | "Localhost" | "Unconfined";
    readonly localhostProfile?: string;
  };
}

/** Settings for pods. `Text` is `string`, or an Input of one. */
export interface PodData<Text = string> {
  readonly labels?: Readonly<Record<string, string>>;
  readonly annotations?: Readonly<Record<string, Text>>;
  readonly nodeSelector?: Readonly<Record<string, string>>;
  readonly tolerations?: readonly Toleration[];
  readonly priorityClassName?: string;
  /** Laid over the default, which meets the `restricted` Pod Security Standard as the image's user, 9999. */
  readonly securityContext?: PodSecurityContext;
}
