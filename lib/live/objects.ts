/** The fields that are read of a cluster's objects. */

interface Metadata {
  readonly name?: string;
  readonly namespace?: string;
  readonly uid?: string;
  readonly generation?: number;
  readonly annotations?: Readonly<Record<string, string>>;
  readonly creationTimestamp?: Date;
  readonly deletionTimestamp?: unknown;
}

export interface LiveDeployment {
  readonly metadata: Metadata;
  readonly spec: {
    readonly flinkConfiguration?: Readonly<Record<string, string>>;
    readonly job?: { readonly state?: string };
    readonly jobManager?: { readonly podTemplate?: { readonly metadata?: Metadata } };
  };
  readonly status?: {
    readonly lifecycleState?: string;
    readonly jobManagerDeploymentStatus?: string;
    /** As a rule JSON, with an exception and its first causes. */
    readonly error?: string;
    readonly jobStatus?: { readonly state?: string };
    readonly reconciliationStatus?: {
      readonly state?: string;
      readonly lastReconciledSpec?: string;
      readonly lastStableSpec?: string;
    };
  };
}

interface ContainerState {
  readonly waiting?: { readonly reason?: string; readonly message?: string };
  readonly terminated?: { readonly exitCode: number; readonly reason?: string; readonly message?: string };
}

export interface LiveContainer {
  readonly name: string;
  readonly image: string;
  readonly restartCount: number;
  readonly state?: ContainerState;
  readonly lastState?: ContainerState;
}

export interface LivePod {
  readonly metadata?: Metadata;
  readonly status?: {
    readonly phase?: string;
    readonly conditions?: readonly { readonly reason?: string; readonly message?: string }[];
    readonly initContainerStatuses?: readonly LiveContainer[];
    readonly containerStatuses?: readonly LiveContainer[];
  };
}

export interface LiveCronJob {
  readonly metadata?: Metadata;
  readonly spec?: { readonly suspend?: boolean };
  readonly status?: { readonly lastSuccessfulTime?: Date };
}

/** A Job of a CronJob. */
export interface LiveRun {
  readonly metadata?: Metadata;
  readonly status?: {
    /** Only of one that has succeeded. */
    readonly completionTime?: Date;
    readonly conditions?: readonly { readonly type: string; readonly status: string; readonly message?: string }[];
  };
}

export interface LiveEvent {
  readonly reason?: string;
  readonly message?: string;
}
