/** Days, seconds, milliseconds, microseconds or nanoseconds. */
export type EpochUnit = "d" | "s" | "ms" | "us" | "ns";

/**
 * `"unsigned"` is MySQL's `BIGINT UNSIGNED`, which arrives negative from 2^63. `"boolean"` is its `TINYINT(1)`, which may
 * arrive as true or false. `"hex"` is bytes that are kept in a `STRING`, as a key must be.
 * The other two are decimals that are kept in a `STRING`: with a scale for each value, or with this one.
 */
export type NumberForm = "unsigned" | "boolean" | "hex" | "variable-scale" | { readonly scale: number };

/** What a producer means by the values that could mean two things. The job stops at such a value, and names the setting. */
export interface Decoding {
  /**
   * What a number in a time column counts: one unit for all timestamps, or one for each date, time or timestamp column.
   * Default: what the record's schema says. Without one, Debezium's unit for the declared type; other formats have none.
   */
  readonly epochUnit?: EpochUnit | Readonly<Record<string, EpochUnit>>;
  /**
   * The zone of a time with no offset in a `TIMESTAMP_LTZ` column, and the zone in which a `TIMESTAMP` column keeps a
   * time that has one, such as `"UTC"` or `"Asia/Shanghai"`. Default: none, since a guess would shift every time.
   */
  readonly timeZone?: string;
  /** What a string in a `DECIMAL` column holds when no schema says. Default: whichever of the two it can be. */
  readonly decimals?: "base64" | "text";
  /** `"round"` rounds a number to its column's digits, and cuts a time to them. Default: `"bad-record"`. */
  readonly extraDigits?: "bad-record" | "round";
  /** What MySQL's `0000-00-00` is. Default: `"bad-record"`. */
  readonly zeroDates?: "bad-record" | "null";
  /** What a truncate or a dropped table does. Default: `"fail"`, since the lake would keep rows that are gone. */
  readonly truncates?: "fail" | "ignore";
  /**
   * The columns whose numbers Debezium sends in a form that the declared type does not show. Default: none.
   */
  readonly numbers?: Readonly<Record<string, NumberForm>>;
  /** The fields that the metadata `value.rescued` leaves out. Default: none. */
  readonly omit?: readonly string[];
}

/** One record, or a run of them in one partition. */
export interface SkippedRecords {
  /** The records' topic. */
  readonly topic: string;
  /** Their partition. */
  readonly partition: number;
  /** The first offset to skip. */
  readonly offset: number;
  /** The last offset to skip. Default: `offset`. */
  readonly lastOffset?: number;
}
