/** Compares two layouts of one table, and names what differs. */
import { AS_STORED, type Layout, layoutOf } from "../../formats/state/layout";
import { HUDI } from "../../model/hudi/keys";
import type { HudiTable } from "../../model/hudi/table";
import { read } from "../../model/options/options";

/** What all the writers of one table must agree on. */
export interface WriterSettings extends Layout {
  readonly metadataTable: string;
}

export type Setting = keyof WriterSettings;

export function writerSettings(table: HudiTable): WriterSettings {
  return { ...layoutOf(table), metadataTable: String(read(table.options, HUDI.metadataTable) ?? false) };
}

/** For messages only: nothing is stored or compared under these words. */
export const SETTING_WORDS: Readonly<Record<Setting, string>> = {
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
  metadataTable: "metadata table",
};

interface Difference {
  readonly setting: Setting;
  /** The setting's name in a message. */
  readonly property: string;
  readonly values: readonly [string, string];
}

/** A reader states only some settings, and agrees with any value of the others. So does a value that `b` takes from the stored table. */
export function layoutDifferences(a: Partial<WriterSettings>, b: Partial<WriterSettings>): Difference[] {
  return (Object.keys(SETTING_WORDS) as Setting[]).flatMap((setting) => {
    const [first, second] = [a[setting], b[setting]];
    if (first === undefined || second === undefined || first === second || second === AS_STORED) return [];
    return { setting, property: SETTING_WORDS[setting], values: [first, second] as const };
  });
}
