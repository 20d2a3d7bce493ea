/** The fields that are read of a cluster's objects. */

interface Metadata {
  readonly name?: string;
  readonly generation?: number;
  readonly annotations?: Readonly<Record<string, string>>;
  readonly deletionTimestamp?: unknown;
}

export interface LiveDeployment {
  readonly metadata: Metadata;
  readonly spec: {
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

export interface LiveEvent {
  readonly reason?: string;
  readonly message?: string;
}
