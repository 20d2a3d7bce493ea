import type { Duration } from "../options/units";

/** A column that the table stores. */
export interface PhysicalColumn {
  /** A Flink SQL type, such as `"DECIMAL(10, 2) NOT NULL"` or `"ROW<id INT, tags ARRAY<STRING>>"`. */
  readonly type: string;
  /** The column's SQL comment. Default: none. */
  readonly comment?: string;
}

/** A column that the connector fills, such as a Kafka record's offset. */
export interface MetadataColumn {
  /** A Flink SQL type, such as `"TIMESTAMP_LTZ(3)"`. */
  readonly type: string;
  /** The connector's key for it, or `true` when the column has the key's name. */
  readonly metadata: string | true;
  /** Whether the column is only read. Default: false, as in Flink. */
  readonly virtual?: boolean;
  /** The column's SQL comment. Default: none. */
  readonly comment?: string;
}

/** A column that is computed when the table is read. */
export interface ComputedColumn {
  /** A Flink SQL expression over the other columns, such as `"TO_TIMESTAMP_LTZ(ts, 3)"`. */
  readonly expression: string;
  /** The column's SQL comment. Default: none. */
  readonly comment?: string;
}

export type ColumnDefinition = PhysicalColumn | MetadataColumn | ComputedColumn;

/** A table's columns, in order: an object by name, or an array for tables that are built in a loop. */
export type Columns =
  { readonly [name: string]: string | ColumnDefinition } | readonly (ColumnDefinition & { readonly name: string })[];

/** The name of any of the columns. */
export type ColumnName<C extends Columns> = C extends readonly { readonly name: infer Name }[]
  ? Name & string
  : keyof C & string;

type NotStored = { readonly expression: string } | { readonly metadata: string | true };

/** The name of a column that is neither computed nor metadata. */
export type PhysicalColumnName<C extends Columns> = C extends readonly (infer Item)[]
  ? Exclude<Item, NotStored> extends { readonly name: infer Name }
    ? Name & string
    : never
  : { [Name in keyof C]: C[Name] extends NotStored ? never : Name }[keyof C] & string;

/** Makes a timestamp column the table's event time. */
export type Watermark<Name extends string = string> =
  | {
      readonly column: Name;
      /** How far out of order rows may arrive. */
      readonly delay: Duration;
    }
  | {
      readonly column: Name;
      /** A Flink SQL expression for the watermark. */
      readonly expression: string;
    };
