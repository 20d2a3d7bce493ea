/** The levels that a rule can have. */
export type RuleLevel = "locked" | "error" | "warn";

/** How much stricter than the rule book findings are taken. */
export interface Strictness {
  /** Makes each warning an error. */
  readonly strict?: boolean;
  /** The least level of a rule's findings, by its id. A platform's own rules are listed here too. */
  readonly levels?: Readonly<Record<string, RuleLevel>>;
}

/** Which module holds some of a platform's own rules. */
export interface RuleSetReference {
  readonly module: string;
  readonly revision: number;
  /** The ids of its rules. */
  readonly rules: readonly string[];
}

/** What a platform asks of all that runs on it, as plain data. */
export interface Policy extends Required<Strictness> {
  readonly ruleSets: readonly RuleSetReference[];
}

export const NO_POLICY: Policy = { strict: false, levels: {}, ruleSets: [] };

/** A component's model carries the policy of its platform. A script's has none. */
export function policyOf(declared: object): Policy {
  return (declared as { readonly policy?: Policy }).policy ?? NO_POLICY;
}
