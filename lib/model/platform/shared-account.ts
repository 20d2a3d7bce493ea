/** The account that a platform has set up for one kind of workload. */
export interface SharedAccount<Text = string> {
  readonly name: Text;
  /** The rules of its Role. */
  readonly rules: readonly {
    readonly apiGroups: readonly string[];
    readonly resources: readonly string[];
    readonly verbs: readonly string[];
  }[];
}
