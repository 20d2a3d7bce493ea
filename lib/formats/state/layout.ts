import { HUDI } from "../../model/hudi/keys";
import { bucketsOf, indexTypeOf, isMergeOnRead, keyOf, partitionColumnsOf, precombineOf } from "../../model/hudi/table";
import { read } from "../../model/options/options";
import type { TableDefinition } from "../../model/tables/table";

/** The properties that decide where and how a table's rows are stored, by the name that messages give them. */
export type Layout = Readonly<Record<string, string>>;

/** A component's job takes the style of its partition paths from the stored table, and escapes those of a new one. */
export const AS_STORED = "as stored";

export function layoutOf(table: TableDefinition): Layout {
  const { options } = table;
  const names = (columns: readonly string[]): string => columns.join(", ") || "none";
  const buckets = bucketsOf(table);
  const unstated = !table.origin && partitionColumnsOf(table).length > 0 && AS_STORED;
  return {
    "table type": isMergeOnRead(table) ? "MERGE_ON_READ" : "COPY_ON_WRITE",
    key: names(keyOf(table)),
    "key generator": read(options, HUDI.keyGeneratorClass) || (read(options, HUDI.keyGeneratorType) ?? "SIMPLE"),
    "new key encoding": String(read(options, HUDI.newKeyEncoding) ?? false),
    "precombine field": names(precombineOf(table)),
    payload: read(options, HUDI.payloadClass) ?? "org.apache.hudi.common.model.EventTimeAvroPayload",
    partitioning: names(partitionColumnsOf(table)),
    "Hive-style partition path": String(read(options, HUDI.hiveStylePaths) ?? unstated),
    "URL-encoded partition path": String(read(options, HUDI.urlEncodedPaths) ?? unstated),
    "partition format": read(options, HUDI.partitionFormat) ?? "default",
    "index type": indexTypeOf(table),
    "bucket count": String(buckets ?? "none"),
    "hash field": names(buckets === undefined ? [] : (read(options, HUDI.hashFields) ?? keyOf(table))),
    "changelog mode": String(read(options, HUDI.changelog) ?? false),
    "CDC log": String(read(options, HUDI.cdc) ?? false),
  };
}

/** A property that only one side has is passed over: an older release did not record it. So is one that `b` leaves to storage. */
export function layoutDifferences(a: Layout, b: Layout): { property: string; values: [string, string] }[] {
  return Object.entries(a)
    .filter(([property, value]) => property in b && b[property] !== value && b[property] !== AS_STORED)
    .map(([property, value]) => ({ property, values: [value, b[property]!] }));
}
