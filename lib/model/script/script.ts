import type { Options } from "../options/options";
import type { Comment, Identifier, Statement } from "../../syntax/tree";

/** A table's name where a statement uses it, with the `OPTIONS` hint that follows it. */
export interface TableUse {
  readonly table: string;
  readonly hint: Options;
}

export interface Insert extends TableUse {
  readonly text: string;
  /** False when the target is in another catalog or database, where no component's table is. */
  readonly local: boolean;
}

/** A job's SQL, cut into what the runner executes and what the rules read. */
export interface Script {
  /** What all offsets refer to. */
  readonly text: string;
  /** The tree of every statement, `SET` included, in written order. */
  readonly syntax: readonly Statement[];
  /** In written order. Hints are no comments. */
  readonly comments: readonly Comment[];
  /** The names with no backticks that a release of Flink reserves, for each statement that has any. */
  readonly reservedNames: ReadonlyMap<Statement, readonly Identifier[]>;
  /** Everything that runs before the inserts, in order. */
  readonly statements: readonly string[];
  readonly inserts: readonly Insert[];
  /** Its statements as the fingerprint hashes them: see `shapeOf`. */
  readonly shape: readonly string[];
  /** What its `SET` statements say. */
  readonly settings: Options;
  /** Each table that a query reads with an `OPTIONS` hint. */
  readonly hintedReads: readonly TableUse[];
  /** The tables and views that the script itself creates. */
  readonly created: readonly string[];
  /** Whether it brings in a catalog or a database, which may hold any table. */
  readonly usesCatalogs: boolean;
  /** The keys and values of every `WITH` clause and `OPTIONS` hint. */
  readonly optionLists: readonly Options[];
}
