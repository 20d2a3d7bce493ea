/** What a render notes of each guard for `diff`. Like the plans in it, this is part of a versioned format. */
import type { JobProposal, TableProposal } from "../state/change";

export const INDEX_FORMAT = 1;

/** Something that jobs read or write. */
export interface Dataset {
  readonly connector: string;
  readonly name: string;
  /** Tells it from the connector's others: a topic, a path, or a hash. */
  readonly place: string;
  /** Set where `place` is a pattern of topics. */
  readonly pattern?: boolean;
}

export interface TableEntry {
  /** The name of its TableGuard. */
  readonly guard: string;
  readonly plan: TableProposal;
  /** Whether its path comes from an Output, so that a guard first compares it without. */
  readonly latePath: boolean;
  /** The components that its arguments name, as findings name them. */
  readonly uses: readonly string[];
}

export interface JobEntry {
  /** The name of its JobGuard. */
  readonly guard: string;
  readonly plan: JobProposal;
  readonly uses: readonly string[];
  readonly reads: readonly Dataset[];
  readonly writes: readonly Dataset[];
}

export interface WritersEntry {
  /** The name of the WriterGuard, which is also the TableGuard's. */
  readonly guard: string;
  /** The ids of the jobs that it watches. */
  readonly jobs: readonly string[];
  /** The deployments that write the table and are not suspended. */
  readonly running: readonly string[];
}
