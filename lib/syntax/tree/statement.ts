import type { Identifier, Name, OptionSyntax, Span, TypeSyntax } from "./leaves";
import type { Expression, Query, TableReference } from "./query";

export type Statement =
  | InsertStatement
  | QueryStatement
  | CreateTable
  | CreateView
  | CreateFunction
  | CreateCatalog
  | CreateDatabase
  | AlterTable
  | AlterView
  | Drop
  | Use
  | SetStatement
  | Reset
  | AddJar
  | OtherStatement
  | Unanalysed;

/** Statement sets and `EXECUTE` leave no node: their inserts stand among the other statements. */
export interface InsertStatement extends Span {
  readonly kind: "insert";
  /** With its hints. */
  readonly target: TableReference;
  readonly overwrite: boolean;
  /** `PARTITION (day = '1')`. A column that is named without a value is left out. */
  readonly partition: readonly OptionSyntax[];
  readonly columns?: readonly Identifier[];
  readonly query: Query;
  /** Which of the script's statement sets holds it, from 0. */
  readonly statementSet?: number;
}

export interface QueryStatement extends Span {
  readonly kind: "query";
  readonly query: Query;
}

interface Creation extends Span {
  readonly name: Name;
  readonly temporary: boolean;
  readonly ifNotExists: boolean;
}

/** Also `[CREATE OR] REPLACE TABLE`. */
export interface CreateTable extends Creation {
  readonly kind: "create-table";
  readonly columns: readonly ColumnSyntax[];
  /** Those stated on a column too. Flink takes one primary key, and no `UNIQUE`. */
  readonly constraints: readonly Constraint[];
  readonly watermark?: WatermarkSyntax;
  readonly comment?: string;
  /** Hive's `PARTITIONED BY (day STRING)` also adds its columns to `columns`. */
  readonly partitionBy: readonly Identifier[];
  /** `WITH`, or Hive's `TBLPROPERTIES`. */
  readonly options: readonly OptionSyntax[];
  readonly like?: Like;
  /** `AS SELECT ...`: the statement also writes the table. */
  readonly query?: Query;
  /** Whether it has a clause of the Hive dialect alone, such as `EXTERNAL` or `STORED AS`. */
  readonly hive: boolean;
}

export interface ColumnSyntax extends Span {
  readonly kind: "column-definition";
  readonly name: string;
  /** Absent for a computed column. `NOT NULL` is part of it. */
  readonly type?: TypeSyntax;
  /** What a computed column computes. */
  readonly expression?: Expression;
  /** `METADATA [FROM 'key'] [VIRTUAL]`. */
  readonly metadata?: { readonly key?: string; readonly virtual: boolean };
  readonly comment?: string;
}

export interface Constraint extends Span {
  readonly kind: "constraint";
  readonly type: "primary-key" | "unique";
  readonly columns: readonly Identifier[];
  /** False with `NOT ENFORCED`, which Flink demands. */
  readonly enforced: boolean;
}

export interface WatermarkSyntax extends Span {
  readonly kind: "watermark";
  readonly column: string;
  readonly expression: Expression;
}

export interface Like extends Span {
  readonly kind: "like";
  readonly source: Name;
  /** As written, without Flink's defaults. */
  readonly merges: readonly {
    readonly strategy: "INCLUDING" | "EXCLUDING" | "OVERWRITING";
    readonly feature:
      "ALL" | "CONSTRAINTS" | "DISTRIBUTION" | "GENERATED" | "METADATA" | "OPTIONS" | "PARTITIONS" | "WATERMARKS";
  }[];
}

export interface CreateView extends Creation {
  readonly kind: "create-view";
  readonly columns?: readonly Identifier[];
  readonly query: Query;
}

export interface CreateFunction extends Creation {
  readonly kind: "create-function";
  readonly className: string;
  readonly jars: readonly string[];
}

export interface CreateCatalog extends Creation {
  readonly kind: "create-catalog";
  readonly options: readonly OptionSyntax[];
}

export interface CreateDatabase extends Creation {
  readonly kind: "create-database";
  readonly options: readonly OptionSyntax[];
}

/** One statement makes one kind of change; the other fields are empty. A change of partitions leaves all empty. */
export interface AlterTable extends Span {
  readonly kind: "alter-table";
  readonly name: Name;
  readonly renameTo?: Name;
  /** `SET (...)`. */
  readonly options: readonly OptionSyntax[];
  /** The keys of `RESET (...)`. */
  readonly reset: readonly string[];
  /** `ADD` and `MODIFY`: each replaces the one of its name, if there is one. `FIRST` and `AFTER` are not kept. */
  readonly columns: readonly ColumnSyntax[];
  readonly constraints: readonly Constraint[];
  readonly watermark?: WatermarkSyntax;
  readonly renameColumn?: { readonly from: string; readonly to: string };
  readonly dropColumns: readonly Identifier[];
  /** `DROP CONSTRAINT` is `primary-key`, the only constraint that Flink keeps. */
  readonly drop?: "primary-key" | "watermark";
}

export interface AlterView extends Span {
  readonly kind: "alter-view";
  readonly name: Name;
  readonly renameTo?: Name;
  readonly query?: Query;
}

export type ObjectKind = "table" | "view" | "function" | "catalog" | "database";

export interface Drop extends Span {
  readonly kind: "drop";
  readonly object: ObjectKind;
  readonly name: Name;
  readonly temporary: boolean;
  readonly ifExists: boolean;
}

/** `USE CATALOG c`, or `USE [c.]database`. */
export interface Use extends Span {
  readonly kind: "use";
  readonly object: "catalog" | "database";
  readonly name: Name;
}

/** With or without quotes. */
export interface SetStatement extends Span {
  readonly kind: "set";
  readonly option: OptionSyntax;
}

export interface Reset extends Span {
  readonly kind: "reset";
  /** Absent when every key is reset. */
  readonly key?: string;
}

export interface AddJar extends Span {
  readonly kind: "add-jar";
  readonly path: string;
}

/** A statement that defines no table and starts no pipeline: `SHOW`, `EXPLAIN`, `LOAD MODULE`, `USE MODULES`, `SET`. */
export interface OtherStatement extends Span {
  readonly kind: "other";
  /** Its first word, in upper case. */
  readonly verb: string;
  /** Those of all its option lists and hints. */
  readonly options: readonly OptionSyntax[];
}

/** A statement that the parser could not read, with what is still certain. */
export interface Unanalysed extends Span {
  readonly kind: "unanalysed";
  /** Its first word, in upper case. */
  readonly verb: string;
  /** Where reading stopped, and a sentence on why. It repeats no string's content. */
  readonly at: number;
  readonly reason: string;
  /** Whether it is syntax that the parser knows of and leaves alone, such as `PIVOT`. Any other is taken for a mistake. */
  readonly known: boolean;
  /** What an `INSERT` writes, with its hints. */
  readonly target?: TableReference;
  readonly statementSet?: number;
  /** What a `CREATE` or `ALTER` names. */
  readonly defines?: { readonly object: ObjectKind; readonly name: Name };
  /** Its `WITH (...)` or `SET (...)` list. */
  readonly options: readonly OptionSyntax[];
  /** Every other table that has a hint. Only the last part of each name is certain. */
  readonly hinted: readonly TableReference[];
}
