/**
 * Every supported release, as a row of data. Code asks what a release can do, never which release it is.
 * `capabilities.ts` explains each field. A release's options and their defaults are in `catalogues/`.
 */
import { RESERVED_WORDS } from "../../syntax/parse/reserved";
import type { FlinkRelease, HudiRelease } from "./capabilities";
import type { FlinkVersion, HudiVersion, Versions } from "./versions";

const FLINK_RELEASES: Readonly<Record<FlinkVersion, FlinkRelease>> = {
  "1.17": {
    patch: "1.17.2",
    image: "flink:1.17.2-scala_2.12-java11",
    java: 11,
    stateFormat: 1,
    kafkaCatalogue: "kafka-3.1",
    reservedWords: RESERVED_WORDS["1.17"],
    hasStateTtlHint: false,
    readsYamlValues: false,
    readsIsoDurations: false,
    emitsFirstRowsOnce: false,
    routesRowsToTopics: false,
    hasSessionWindowFunction: false,
    aggregatesUpdatesInWindows: false,
    deduplicatesUpdates: false,
    ordersOverByAnyColumn: false,
    dropsSurplusInsertColumns: true,
    mayScanTwice: true,
  },
  "1.20": {
    patch: "1.20.1",
    image: "flink:1.20.1-scala_2.12-java11",
    java: 11,
    stateFormat: 1,
    kafkaCatalogue: "kafka-3.4",
    reservedWords: RESERVED_WORDS["1.20"],
    hasStateTtlHint: true,
    readsYamlValues: true,
    readsIsoDurations: false,
    emitsFirstRowsOnce: false,
    routesRowsToTopics: true,
    hasSessionWindowFunction: true,
    aggregatesUpdatesInWindows: true,
    deduplicatesUpdates: false,
    ordersOverByAnyColumn: false,
    dropsSurplusInsertColumns: false,
    mayScanTwice: false,
  },
  "2.1": {
    patch: "2.1.1",
    image: "flink:2.1.1-scala_2.12-java17",
    java: 17,
    stateFormat: 2,
    kafkaCatalogue: "kafka-5.0",
    reservedWords: RESERVED_WORDS["2.1"],
    hasStateTtlHint: true,
    readsYamlValues: true,
    readsIsoDurations: true,
    emitsFirstRowsOnce: true,
    routesRowsToTopics: true,
    hasSessionWindowFunction: true,
    aggregatesUpdatesInWindows: true,
    deduplicatesUpdates: true,
    ordersOverByAnyColumn: true,
    dropsSurplusInsertColumns: false,
    mayScanTwice: false,
  },
};

const HUDI_RELEASES: Readonly<Record<HudiVersion, HudiRelease>> = {
  "0.14": {
    tableVersion: 6,
    oldestStreamedTable: 0,
    spark: { patch: "3.4.4", image: "apache/spark:3.4.4-scala2.12-java11-ubuntu" },
    indexTypes: ["BUCKET", "FLINK_STATE"],
    hasLookupJoins: false,
    hasReadLimits: false,
    hasMetadataColumns: false,
    hasNonBlockingWriters: false,
    hasStorageLock: false,
    takesAnyLongerDecimal: false,
    needsRecordKeyOption: false,
    needsHiveToReadCommits: true,
    ordersDeletesByInteger: false,
    unpacksBatches: false,
    appliesOldFlaggedDeletes: true,
    misreadsColonsInKeys: true,
    failsOnNestedElements: true,
    cleansAtStart: true,
    ignoresZooKeeperLockOfOneWriter: true,
    bulkLoadSpellsTimesDifferently: true,
    failsOnDecimalsOfOneName: true,
    sparkFailsOnNullInArray: true,
  },
  "1.2": {
    tableVersion: 9,
    oldestStreamedTable: 8,
    spark: { patch: "3.5.5", image: "apache/spark:3.5.5-scala2.12-java11-ubuntu" },
    indexTypes: ["BUCKET", "FLINK_STATE", "RECORD_LEVEL_INDEX", "GLOBAL_RECORD_LEVEL_INDEX"],
    hasLookupJoins: true,
    hasReadLimits: true,
    hasMetadataColumns: true,
    hasNonBlockingWriters: true,
    hasStorageLock: true,
    takesAnyLongerDecimal: true,
    needsRecordKeyOption: true,
    needsHiveToReadCommits: false,
    ordersDeletesByInteger: true,
    unpacksBatches: true,
    appliesOldFlaggedDeletes: false,
    misreadsColonsInKeys: false,
    failsOnNestedElements: false,
    cleansAtStart: false,
    ignoresZooKeeperLockOfOneWriter: false,
    bulkLoadSpellsTimesDifferently: false,
    failsOnDecimalsOfOneName: false,
    sparkFailsOnNullInArray: false,
  },
};

/** The supported pairs. Where several would do, as in a message's advice or for `check --hudi`, the first is taken. */
export const VERSION_PAIRS: readonly Versions[] = [
  { flink: "1.20", hudi: "1.2" },
  { flink: "1.17", hudi: "0.14" },
  { flink: "2.1", hudi: "1.2" },
];

/** For a script that is checked without `--hudi`, and for options that every pair spells alike. */
export const DEFAULT_PAIR = VERSION_PAIRS[0]!;

export function flinkOf({ flink }: Pick<Versions, "flink">): FlinkRelease {
  return FLINK_RELEASES[flink];
}

export function hudiOf({ hudi }: Pick<Versions, "hudi">): HudiRelease {
  return HUDI_RELEASES[hudi];
}

/** Whether the Hudi of `reader` can open a table that the Hudi of `writer` has written. */
export function readsTablesOf(reader: Versions, writer: Versions): boolean {
  return hudiOf(reader).tableVersion >= hudiOf(writer).tableVersion;
}

/** The pair to advise to a user who needs something that their own lacks. Some pair must have it. */
export function pairThat(suits: (pair: Versions) => boolean): Versions {
  return VERSION_PAIRS.find(suits)!;
}

/** A pair as a user writes it in a component's arguments. */
export function versionsArgument({ flink, hudi }: Versions): string {
  return `versions: { flink: "${flink}", hudi: "${hudi}" }`;
}
