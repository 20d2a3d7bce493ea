/** Lets one rule's findings on one component through. */
export interface Waiver {
  /** The rule's id, such as `"hudi/streaming-needs-mor"`. Locked rules cannot be waived. */
  readonly rule: string;
  /** Why the rule does not apply here. */
  readonly reason: string;
  /**
   * The last day, in UTC, on which the waiver holds: `"2027-03-31"`. After it `flink-hudi render` fails, and
   * `pulumi up` only warns, so that an urgent fix is never blocked. Default: it never expires.
   */
  readonly expires?: string;
}
