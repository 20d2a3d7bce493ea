/** The properties that decide where and how a table's rows are stored, and their form in a record. */
import * as z from "zod";
import { HUDI } from "../../model/hudi/keys";
import { bucketsOf, indexTypeOf, isMergeOnRead, keyOf, partitionColumnsOf, precombineOf } from "../../model/hudi/table";
import { read } from "../../model/options/options";
import type { TableDefinition } from "../../model/tables/table";

/** Each property's key in a record. Stacks have these stored, so they never change; messages have words of their own. */
const STORED_KEYS = {
  tableType: "table type",
  key: "key",
  keyGenerator: "key generator",
  newKeyEncoding: "new key encoding",
  precombineField: "precombine field",
  payload: "payload",
  partitioning: "partitioning",
  hiveStylePaths: "Hive-style partition path",
  urlEncodedPaths: "URL-encoded partition path",
  partitionFormat: "partition format",
  indexType: "index type",
  buckets: "bucket count",
  hashFields: "hash field",
  changelog: "changelog mode",
  cdc: "CDC log",
} as const;

export type LayoutProperty = keyof typeof STORED_KEYS;
export const LAYOUT_PROPERTIES = Object.keys(STORED_KEYS) as LayoutProperty[];

/** The values are stored too, so their spelling never changes. */
export type Layout = Readonly<Record<LayoutProperty, string>>;

export const storedLayout = z.record(z.string(), z.string());
type StoredLayout = z.infer<typeof storedLayout>;

/** The value of each property that the earliest records lack. A property that is added later needs one too. */
const WHERE_ABSENT: Partial<Layout> = { cdc: "false" };

/** The value of a list with no columns, and of the bucket count of a table with no buckets. */
export const NONE = "none";

/** The value of a partition path's style that is not stated: the job then uses the style that the stored table has. */
export const AS_STORED = "as stored";

export function layoutOf(table: TableDefinition): Layout {
  const { options } = table;
  const names = (columns: readonly string[]): string => columns.join(", ") || NONE;
  const buckets = bucketsOf(table);
  const unstated = !table.origin && partitionColumnsOf(table).length > 0 && AS_STORED;
  return {
    tableType: isMergeOnRead(table) ? "MERGE_ON_READ" : "COPY_ON_WRITE",
    key: names(keyOf(table)),
    keyGenerator: read(options, HUDI.keyGeneratorClass) || (read(options, HUDI.keyGeneratorType) ?? "SIMPLE"),
    newKeyEncoding: String(read(options, HUDI.newKeyEncoding) ?? false),
    precombineField: names(precombineOf(table)),
    payload: read(options, HUDI.payloadClass) ?? "org.apache.hudi.common.model.EventTimeAvroPayload",
    partitioning: names(partitionColumnsOf(table)),
    hiveStylePaths: String(read(options, HUDI.hiveStylePaths) ?? unstated),
    urlEncodedPaths: String(read(options, HUDI.urlEncodedPaths) ?? unstated),
    partitionFormat: read(options, HUDI.partitionFormat) ?? "default",
    indexType: indexTypeOf(table),
    buckets: String(buckets ?? NONE),
    hashFields: names(buckets === undefined ? [] : (read(options, HUDI.hashFields) ?? keyOf(table))),
    changelog: String(read(options, HUDI.changelog) ?? false),
    cdc: String(read(options, HUDI.cdc) ?? false),
  };
}

export function storeLayout(layout: Layout): StoredLayout {
  return Object.fromEntries(LAYOUT_PROPERTIES.map((property) => [STORED_KEYS[property], layout[property]]));
}

/** Any other key that a record lacks reads as a value that no table has, so it is a change, and is not passed over. */
export function layoutIn({ layout }: { readonly layout: StoredLayout }): Layout {
  const entries = LAYOUT_PROPERTIES.map((property) => [
    property,
    layout[STORED_KEYS[property]] ?? WHERE_ABSENT[property] ?? "(not recorded)",
  ]);
  return Object.fromEntries(entries) as Layout;
}
