import * as z from "zod";
import {
  type BadRecordHandling,
  badRecordHandling,
  badRecordsShape,
  checkDecoding,
  LOG_POSITION,
  RESCUED,
} from "./bad-records";
import { checkStoredColumns, checkWatermark, type Column, storedColumns } from "../tables/columns";
import type { DataType } from "../../syntax/data-type";
import type { Declared, Identity } from "../arguments/declared";
import {
  checkConnection,
  connectionShape,
  formatSettings,
  isChangeFormat,
  refuseKafkaOption,
  topic,
} from "./connection";
import { KAFKA, KAFKA_CATALOGUE } from "./keys";
import { type Options, read, type Setting, toOptions } from "../options/options";
import { deepFreeze, isPlainObject } from "../../util/plain";
import { rawOptions } from "../options/raw-options";
import type { RestorePoint } from "../workloads/restore";
import {
  choose,
  count,
  crossChecked,
  identifier,
  instant,
  matching,
  object,
  oneOrMany,
  type Report,
  text,
} from "../arguments/schema";
import { didYouMean } from "../../util/suggest";
import { tableShape, type TableDefinition } from "../tables/table";
import { MINUTE } from "../options/units";
import { DEFAULT_PAIR } from "../versions/releases";

const byTimestamp = object({ timestamp: instant });
const byOffsets = object({ offsets: z.record(matching(/^\d+$/, "a partition number"), z.int().min(0)) });
const byName = z.enum(["earliest", "latest", "group-offsets"]);

type Start = z.infer<typeof byName | typeof byTimestamp | typeof byOffsets>;

const startFrom = choose<Start>((input) => {
  if (!isPlainObject(input)) return byName;
  return "offsets" in input ? byOffsets : byTimestamp;
});

/** What the connector itself can read of a record, with the types that it can be cast to. Formats add `value.*`. */
const METADATA = new Map<string, RegExp>([
  ["topic", /CHAR|STRING/],
  ["timestamp-type", /CHAR|STRING/],
  ["partition", /INT|DECIMAL|FLOAT|DOUBLE|CHAR|STRING/],
  ["leader-epoch", /INT|DECIMAL|FLOAT|DOUBLE|CHAR|STRING/],
  ["offset", /INT|DECIMAL|FLOAT|DOUBLE|CHAR|STRING/],
  ["timestamp", /TIME|DATE|CHAR|STRING/],
  ["headers", /MAP|CHAR|STRING/],
]);

export function metadataProblem(key: string, type: DataType, format: unknown): string | undefined {
  if (key === LOG_POSITION || key === RESCUED) {
    if (!String(format).startsWith("debezium")) return `Only Debezium's formats have the metadata "${key}".`;
    return type.name === "STRING" ? undefined : `Declare "${key}" as a STRING.`;
  }
  if (key.startsWith("value.")) return undefined;
  const types = METADATA.get(key);
  if (types) return types.test(type.name) ? undefined : `Kafka's "${key}" cannot be cast to ${type.name}.`;
  const keys = [...METADATA.keys()];
  return `Kafka has no metadata "${key}".${didYouMean(key, keys) || ` It has: ${keys.join(", ")}.`}`;
}

function checkColumns(args: Readonly<Record<string, unknown>>, report: Report): void {
  const columns = Array.isArray(args.columns) ? (args.columns as Column[]) : [];
  const hasKeyFormat = isPlainObject(args.options) && KAFKA.keyFormat.spellings[0] in args.options;
  if (args.format === "raw" && !hasKeyFormat && storedColumns(columns).length > 1) {
    report(["columns"], "The raw format reads a record into one column. Keep one, and compute the others from it.");
  }
  for (const column of columns) {
    const problem = column.kind === "metadata" && metadataProblem(column.key, column.type, args.format);
    if (problem) report(["columns", column.name], problem);
  }
}

function checkReading(args: Readonly<Record<string, unknown>>, report: Report): void {
  const keyed = Array.isArray(args.primaryKey) && args.primaryKey.length > 0;
  const hasMetadata = Array.isArray(args.columns) && (args.columns as Column[]).some(({ kind }) => kind === "metadata");
  if (keyed && args.upsert !== true && !isChangeFormat(args.format)) {
    report(
      ["primaryKey"],
      "Only an upsert topic or a change format, such as debezium-json, has a primary key. Remove it, or set upsert.",
    );
  }
  if (!keyed && hasMetadata && isChangeFormat(args.format)) {
    const message =
      "Required of a change format with metadata columns. Without it Flink looks for each deleted row by all its columns, the metadata differs, and the row stays.";
    report(["primaryKey"], message);
  }
  if (args.upsert !== true && args.keyFormat !== undefined) {
    report(["keyFormat"], "Only an upsert topic's keys are read. Remove it, or set upsert.");
  }
  if (args.upsert === true && (args.startFrom ?? "earliest") !== "earliest") {
    report(["startFrom"], "An upsert topic is always read from its start. Remove it.");
  }
}

export const kafkaSourceSchema = crossChecked(
  object({
    ...tableShape,
    ...connectionShape,
    topic: oneOrMany(topic).optional(),
    topicPattern: text.optional(),
    groupId: text.optional(),
    partitions: count.optional(),
    primaryKey: z.array(identifier).default([]),
    startFrom: startFrom.optional(),
    offsetReset: z.enum(["earliest", "latest", "none"]).optional(),
    ...badRecordsShape,
    rateLimit: z.number().positive().optional(),
    options: rawOptions({
      catalogue: KAFKA_CATALOGUE,
      late: [KAFKA.bootstrapServers],
      refuse: refuseKafkaOption,
    }),
  }),
  (args, report) => {
    checkWatermark(args, report);
    checkColumns(args, report);
    checkStoredColumns(args, "primaryKey", report);
    checkConnection(args, report);
    checkReading(args, report);
    checkDecoding(args, report);
  },
);

export interface KafkaTable extends Declared<"KafkaSource">, TableDefinition, BadRecordHandling {
  readonly partitions?: number;
}

function startSettings(start: Start | undefined): Setting[] {
  if (typeof start !== "object")
    return [[KAFKA.startup, start === "group-offsets" ? start : start && `${start}-offset`]];
  if ("timestamp" in start) {
    return [
      [KAFKA.startup, "timestamp"],
      [KAFKA.startTimestamp, start.timestamp],
    ];
  }
  const offsets = Object.entries(start.offsets).map(([partition, offset]) => `partition:${partition},offset:${offset}`);
  return [
    [KAFKA.startup, "specific-offsets"],
    [KAFKA.startOffsets, offsets.join(";")],
  ];
}

/** A source belongs to no platform, so it has no versions. Every pair spells the Kafka options alike. */
export function overlayKafkaOptions(...layers: readonly Options[]): Options {
  return KAFKA_CATALOGUE.overlay(DEFAULT_PAIR, ...layers);
}

export function kafkaSourceModel(identity: Identity, settings: z.infer<typeof kafkaSourceSchema>): KafkaTable {
  const { upsert } = settings;
  const formats = formatSettings(settings, upsert);
  const generated = toOptions(DEFAULT_PAIR, [
    [KAFKA.connector, upsert ? "upsert-kafka" : "kafka"],
    [KAFKA.topic, settings.topic?.join(";")],
    [KAFKA.topicPattern, settings.topicPattern],
    [KAFKA.bootstrapServers, settings.bootstrapServers.join(",")],
    [KAFKA.groupId, settings.groupId],
    // Kafka's default would also read the rows of aborted transactions.
    [KAFKA.isolation, "read_committed"],
    [KAFKA.offsetReset, settings.offsetReset],
    ...(upsert ? [] : startSettings(settings.startFrom)),
    // Older connectors never look for new partitions.
    upsert ? [KAFKA.clientDiscoveryMs, 5 * MINUTE] : [KAFKA.discovery, "5 min"],
  ]);
  return deepFreeze({
    ...identity,
    kind: "KafkaSource",
    waivers: settings.waivers,
    tableName: settings.tableName ?? identity.name,
    comment: settings.comment,
    columns: settings.columns,
    watermark: settings.watermark,
    facts: settings.facts,
    primaryKey: settings.primaryKey,
    partitionBy: [],
    partitions: settings.partitions,
    rateLimit: settings.rateLimit,
    ...badRecordHandling(settings),
    statedOptions: settings.options,
    security: settings.security,
    secrets: formats.secrets,
    options: overlayKafkaOptions({ ...generated, ...formats.options }, settings.options),
  });
}

/** The source, read from the time or the committed offsets that the job's `restore` names, if it names either. */
export function startingAt(source: KafkaTable, point: RestorePoint | undefined): KafkaTable {
  const isTime = typeof point === "object" && "timestamp" in point;
  if (isUpsertTopic(source) || (!isTime && point !== "committed-offsets")) return source;
  const start = startSettings(isTime ? point : "group-offsets");
  // A partition with no committed offset has not been read at all.
  const fallback = toOptions(DEFAULT_PAIR, [[KAFKA.offsetReset, isTime ? undefined : "earliest"]]);
  return { ...source, options: overlayKafkaOptions(source.options, fallback, toOptions(DEFAULT_PAIR, start)) };
}

export function isUpsertTopic({ options }: TableDefinition): boolean {
  return options.connector === "upsert-kafka";
}

/** The source as a batch job reads it: up to the offsets that it finds as it starts. */
export function bounded(source: KafkaTable): KafkaTable {
  if (isUpsertTopic(source) || isBounded(source)) return source;
  const end = toOptions(DEFAULT_PAIR, [[KAFKA.bounded, "latest-offset"]]);
  return { ...source, options: overlayKafkaOptions(source.options, end) };
}

export function topicsOf(source: TableDefinition): string[] {
  return read(source.options, KAFKA.topic)?.split(";").filter(Boolean) ?? [];
}

/** Whether it reads more than one topic, or has a pattern that may match several. */
export function readsSeveralTopics(source: TableDefinition): boolean {
  return (
    topicsOf(source).length > 1 || /[^\w-]/.test(read(source.options, KAFKA.topicPattern)?.replaceAll("\\.", "") ?? "")
  );
}

export function formatOf(source: TableDefinition): string | undefined {
  return read(source.options, KAFKA.valueFormat) ?? read(source.options, KAFKA.format);
}

export function isBounded(source: TableDefinition): boolean {
  return (read(source.options, KAFKA.bounded) ?? "unbounded") !== "unbounded";
}
