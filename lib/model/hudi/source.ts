import * as z from "zod";
import { checkStoredColumns, checkWatermark, watermark } from "../tables/columns";
import { HUDI_READ } from "../options/connector-keys";
import type { Identity } from "../arguments/declared";
import { BY_NAME, HUDI, HUDI_CATALOGUE, NO_PRECOMBINE } from "./keys";
import { changelogKey, type HudiTable, pathOf } from "./table";
import { type Key, type Options, read, type Setting, textOf, toOptions } from "../options/options";
import { type OtherTable, otherTable } from "../tables/other-table";
import { deepFreeze, isPlainObject } from "../../util/plain";
import { versions } from "../platform/platform";
import { rawOptions, refuseOtherConnector } from "../options/raw-options";
import type { RestorePoint } from "../workloads/restore";
import {
  choose,
  crossChecked,
  duration,
  identifier,
  instant,
  object,
  type Report,
  storageUri,
  text,
} from "../arguments/schema";
import { tableShape, type TableDefinition } from "../tables/table";
import { HOUR, MINUTE, SECOND } from "../options/units";
import type { Versions } from "../versions/versions";
import { DEFAULT_PAIR } from "../versions/releases";

/** Pods run in UTC, and Hudi names a commit by its local time. */
export function commitTimeAt(millis: number): string {
  return new Date(millis).toISOString().replace(/\D/g, "");
}

const byCommit = object({ commit: text }).transform(({ commit }) => commit);
const byTime = object({ timestamp: instant.pipe(z.number().max(Date.UTC(9999, 0))) }).transform(({ timestamp }) =>
  commitTimeAt(timestamp),
);
const commit = choose<string>((input) => (isPlainObject(input) && "commit" in input ? byCommit : byTime));
const byName = z.enum(["earliest", "latest"]);

const reading = {
  mode: z.enum(["streaming", "incremental", "snapshot", "lookup"]),
  startFrom: choose<string>((input) => (isPlainObject(input) ? commit : byName)).optional(),
  endAt: commit.optional(),
  checkInterval: duration.optional(),
  lookupCache: object({ ttl: duration }).optional(),
  rateLimit: z.number().positive().optional(),
  options: rawOptions({ catalogue: HUDI_CATALOGUE, late: [HUDI.path], refuse: refuseOtherConnector("hudi") }),
};

/** The modes that each argument serves. */
const MODES: Readonly<Record<string, readonly string[]>> = {
  startFrom: ["streaming", "incremental"],
  endAt: ["incremental"],
  checkInterval: ["streaming"],
  lookupCache: ["lookup"],
  rateLimit: ["streaming", "incremental", "snapshot"],
};

function checkReading(args: Readonly<Record<string, unknown>>, report: Report): void {
  const mode = reading.mode.safeParse(args.mode).data;
  if (mode === undefined) return;
  for (const [name, modes] of Object.entries(MODES)) {
    if (args[name] !== undefined && !modes.includes(mode))
      report([name], `The mode "${mode}" does not use it. Remove it.`);
  }
  if (MODES.startFrom!.includes(mode) && args.startFrom === undefined) {
    report(
      ["startFrom"],
      'Required: where to start reading. "earliest" reads the rows that the table already has; a { commit } or a { timestamp } skips those before it, and "latest" (streaming only) starts at the newest commit.',
    );
  }
  if (mode === "incremental" && args.startFrom === "latest") {
    report(
      ["startFrom"],
      'An incremental read covers a range of past commits. Start it from "earliest", a { commit } or a { timestamp }.',
    );
  }
}

const { tableName, comment, facts, waivers } = tableShape;

/** For a table that a HudiSinkTable declares. */
export const derivedSourceSchema = crossChecked(
  object({ table: z.unknown(), tableName, comment, watermark: watermark.optional(), facts, waivers, ...reading }),
  checkReading,
);

/** For a table that something else writes. */
export const statedSourceSchema = crossChecked(
  object({
    ...tableShape,
    path: storageUri,
    versions,
    tableType: z.enum(["MERGE_ON_READ", "COPY_ON_WRITE"]),
    primaryKey: z.array(identifier).default([]),
    precombineField: identifier.optional(),
    partitionBy: z.array(identifier).default([]),
    changelog: z.boolean().default(false),
    ...reading,
  }),
  (args, report) => {
    for (const property of ["primaryKey", "precombineField", "partitionBy"]) checkStoredColumns(args, property, report);
    checkWatermark(args, report);
    checkReading(args, report);
  },
);

type Reading = z.infer<z.ZodObject<typeof reading>>;

function readOptions(settings: Reading, stored: Options, versions: Versions): Options {
  const { mode, startFrom, checkInterval = MINUTE, lookupCache } = settings;
  const streaming: Setting[] = [
    [HUDI_READ.streaming, true],
    [HUDI_READ.checkIntervalSeconds, Math.ceil(checkInterval / SECOND)],
  ];
  // A reader that skips compaction and clustering commits skips their files too, and so misses rows. Reading them
  // repeats no row, since each row keeps its own commit time.
  const services: Setting[] = [
    [HUDI_READ.skipsCompaction, false],
    [HUDI_READ.skipsClustering, false],
  ];
  const generated = toOptions(versions, [
    // Listing the files is right with and without a metadata table.
    [HUDI.metadataTable, false],
    ...(mode === "streaming" ? streaming : []),
    ...(startFrom === undefined ? [] : services),
    [HUDI_READ.startCommit, startFrom === "latest" ? undefined : startFrom],
    [HUDI_READ.endCommit, settings.endAt],
    [HUDI_READ.lookupTtl, mode === "lookup" ? `${lookupCache?.ttl ?? HOUR} ms` : undefined],
    // Hudi hashes file groups to its readers, so several would get uneven shares of the limit.
    [HUDI_READ.tasks, settings.rateLimit === undefined ? undefined : 1],
  ]);
  return HUDI_CATALOGUE.overlay(versions, stored, generated, settings.options);
}

/** What a reader has to know of how a table is stored. */
const STORAGE: readonly Key[] = [
  ...[HUDI.connector, HUDI.path, HUDI.database, HUDI.tableName, HUDI.tableType, HUDI.recordKey, HUDI.precombineField],
  ...[HUDI.partitionFields, HUDI.hiveStylePaths, HUDI.urlEncodedPaths, HUDI.partitionFormat, HUDI.payloadClass],
  ...[HUDI.keyGeneratorClass, HUDI.keyGeneratorType, HUDI.changelog, HUDI.cdc],
  ...[HUDI.indexType, HUDI.buckets, HUDI.hashFields, HUDI.tableVersion],
];

export function derivedSource(
  identity: Identity,
  settings: z.infer<typeof derivedSourceSchema>,
  table: HudiTable,
): OtherTable {
  const { columns, primaryKey, partitionBy, options } = table;
  const stored = {
    ...toOptions(
      table.versions,
      STORAGE.map((key) => [key, textOf(options, key)]),
    ),
    ...Object.fromEntries(
      Object.entries(options).filter(([key]) => key === BY_NAME || /^(hadoop\.|hoodie\.schema\.)/.test(key)),
    ),
  };
  const inherited = { columns, primaryKey, partitionBy, facts: { ...table.facts, ...settings.facts } };
  return deepFreeze({
    ...otherTable("HudiSourceTable", identity, { ...settings, ...inherited }),
    versions: table.versions,
    rateLimit: settings.rateLimit,
    options: readOptions(settings, stored, table.versions),
  });
}

export function statedSource(identity: Identity, settings: z.infer<typeof statedSourceSchema>): OtherTable {
  const stored = toOptions(settings.versions, [
    [HUDI.connector, "hudi"],
    [HUDI.path, settings.path],
    [HUDI.tableType, settings.tableType],
    [HUDI.precombineField, settings.precombineField ?? NO_PRECOMBINE],
    [changelogKey(settings.tableType === "MERGE_ON_READ"), settings.changelog || undefined],
  ]);
  return deepFreeze({
    ...otherTable("HudiSourceTable", identity, settings),
    versions: settings.versions,
    rateLimit: settings.rateLimit,
    options: readOptions(settings, stored, settings.versions),
  });
}

export function isHudiSource(table: TableDefinition): table is OtherTable & { readonly versions: Versions } {
  return "kind" in table && table.kind === "HudiSourceTable";
}

/** The paths of the Hudi tables among a job's sources. */
export function hudiPathsRead(job: { readonly others: readonly OtherTable[] }): string[] {
  return job.others.filter(isHudiSource).map(pathOf);
}

/** Whether it reads the changes of some commits, and not the table as it is. */
export function readsCommits(table: TableDefinition): boolean {
  return streamsHudi(table) || read(table.options, HUDI_READ.startCommit) !== undefined;
}

export function streamsHudi(table: TableDefinition): boolean {
  return isHudiSource(table) && read(table.options, HUDI_READ.streaming) === true;
}

export function isLookedUp(table: TableDefinition): boolean {
  return isHudiSource(table) && textOf(table.options, HUDI_READ.lookupTtl) !== undefined;
}

/** The table, read from the time that the job's `restore` names, if it names one. */
export function readingFrom(table: OtherTable, point: RestorePoint | undefined): OtherTable {
  if (!streamsHudi(table) || typeof point !== "object" || !("timestamp" in point)) return table;
  const start = toOptions(DEFAULT_PAIR, [[HUDI_READ.startCommit, commitTimeAt(point.timestamp)]]);
  return { ...table, options: { ...table.options, ...start } };
}
