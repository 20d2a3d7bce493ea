/** A render's `resources.json`. Later releases may add fields. */

export interface Amounts {
  readonly pods: number;
  /** In cores. */
  readonly cpu: number;
  readonly memoryGiB: number;
}

/** What all of a workload's pods request while it runs. */
export interface WorkloadAmounts extends Amounts {
  readonly kind: string;
  /** `<namespace>/<name>`. */
  readonly name: string;
  /** A streaming job runs `always`, a batch job `once`, and a CronJob when it is `scheduled`. */
  readonly runs: "always" | "once" | "scheduled" | "suspended";
}

export interface StackResources {
  readonly workloads: readonly WorkloadAmounts[];
  /** Of the workloads that run all the time. */
  readonly total: Amounts;
  /** The workloads whose size is secret, or not stated in their spec. The total lacks them. */
  readonly uncounted: readonly string[];
}
