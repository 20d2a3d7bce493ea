/** All the tables of one topic must agree on what its records look like. */
import { subjectOf, whereIs } from "../../model/arguments/declared";
import { isUnknown } from "../../model/arguments/unknown";
import { KAFKA } from "../../model/kafka/keys";
import { formatOf, type KafkaTable, topicsOf } from "../../model/kafka/source";
import { read } from "../../model/options/options";
import { type Stack, topicWritesOf } from "../../model/stack";
import type { TableDefinition } from "../../model/tables/table";
import type { Job } from "../../model/workloads/job";
import type { Rule, Verdict, Verdicts } from "../engine/rule";

/** One table of a topic. */
interface Party {
  readonly table: TableDefinition;
  readonly writes: boolean;
  readonly name: string;
}

/** Raw bytes fit any format. A change format is also JSON, so a plain reader of it is sound. */
function formatsClash(...formats: [string | undefined, string | undefined]): boolean {
  if (formats.some((format) => format === undefined || format === "raw" || isUnknown(format))) return false;
  const plainOverChanges = formats.includes("json") && formats.every((format) => format!.endsWith("json"));
  return formats[0] !== formats[1] && !plainOverChanges;
}

function isUpsert({ table }: Party): boolean {
  return table.options.connector === "upsert-kafka";
}

function keyOf(party: Party): string[] {
  const { primaryKey, options } = party.table;
  const fields = isUpsert(party) ? primaryKey : (read(options, KAFKA.keyFields) ?? "").split(";");
  const prefix = options["key.fields-prefix"] ?? "";
  return fields.filter(Boolean).map((name) => name.trim().slice(name.startsWith(prefix) ? prefix.length : 0));
}

/** JSON keys are compared by their field names. Other formats match fields by position, so only their number is compared. */
function keysClash(own: Party, other: Party): boolean {
  const [keys, formats] = [
    [own, other].map(keyOf),
    [own, other].map(({ table }) => read(table.options, KAFKA.keyFormat)),
  ];
  const lacking = [own, other].filter((party) => keyOf(party).length === 0);
  if (lacking.length > 0) return lacking[0]!.writes && [own, other].some(isUpsert);
  if (keys.flat().some(isUnknown) || formats.includes("raw")) return false;
  const spelled = keys.map((key) => (formats.includes("json") ? [...key].sort().join() : key.length));
  return spelled[0] !== spelled[1];
}

function sameCluster(a: TableDefinition, b: TableDefinition): boolean {
  const brokersOf = ({ options }: TableDefinition): string[] =>
    (read(options, KAFKA.bootstrapServers) ?? "").split(",").map((broker) => broker.trim().toLowerCase());
  return brokersOf(a).some((broker) => brokersOf(b).includes(broker));
}

function clashes(topic: string, own: Party, other: Party): Verdict[] {
  const verb = ({ writes }: Party): string => (writes ? "written" : "read");
  const both = (how: (party: Party) => string): string =>
    `The topic ${topic} is ${verb(own)} ${how(own)} here, and ${verb(other)} ${how(other)} by ${other.name}.`;
  const keyFormat = ({ table }: Party): string | undefined => read(table.options, KAFKA.keyFormat);
  const [writer, reader] = own.writes ? [own, other] : [other, own];
  const verdicts = [
    formatsClash(formatOf(own.table), formatOf(other.table)) && {
      message: `${both(({ table }) => `as ${formatOf(table)}`)} One of them does not fit its records.`,
      fix: "Give both the format that the topic has.",
      option: "value.format" in own.table.options ? "value.format" : "format",
    },
    formatsClash(keyFormat(own), keyFormat(other)) && {
      message: `${both((party) => `with ${keyFormat(party)} keys`)} One of them does not fit its records.`,
      fix: "Give both the key.format that the topic has.",
      option: "key.format",
    },
    (own.writes || other.writes) &&
      keysClash(own, other) && {
        message: `${both((party) => (keyOf(party).length > 0 ? `with the key ${keyOf(party).join(", ")}` : "with no key"))} Updates would not find the rows that they replace.`,
        fix: "Give both the same key: the primary key of an upsert-kafka table, or key.fields.",
        option: "key.fields",
      },
    writer.writes &&
      isUpsert(writer) &&
      !reader.writes &&
      !isUpsert(reader) && {
        message: `${both((party) => (isUpsert(party) ? "as upserts" : "as plain records"))} The reader would take each update for a new row, and miss deletes.`,
        fix: "Read it with the upsert-kafka connector, and the writer's primary key.",
        option: "connector",
      },
  ];
  return verdicts.filter((verdict) => verdict !== false);
}

/** @param owner What declares the table. A message names another table's file only if it is not the owner's. */
function faultsOf(own: Party, owner: Job | KafkaTable, stack: Stack): Verdict[] {
  // A placeholder may be filled with a different topic in each script, so such topics are not compared.
  const topics = topicsOf(own.table).filter((topic) => !isUnknown(topic));
  return topics.flatMap((topic) => {
    const readers = stack.readersOf(topic).filter(({ id }) => id !== owner.id);
    const others: Party[] = [
      ...readers.map((table) => ({ table, writes: false, name: whereIs(table, owner) })),
      ...stack
        .writersOf(topic)
        .map(({ job, table }) => ({ table, writes: true, name: `table ${table.tableName} of ${subjectOf(job)}` })),
    ];
    return others.filter(({ table }) => sameCluster(own.table, table)).flatMap((other) => clashes(topic, own, other));
  });
}

function readerFaults(source: KafkaTable, stack: Stack): Verdicts {
  return faultsOf({ table: source, writes: false, name: source.name }, source, stack);
}

function writerFaults(job: Job, stack: Stack): Verdicts {
  return topicWritesOf(job).map((table) =>
    faultsOf({ table, writes: true, name: table.tableName }, job, stack).map((verdict) => ({
      ...verdict,
      table: table.tableName,
    })),
  );
}

export const KAFKA_DEFINITION_RULES: readonly Rule[] = [
  {
    id: "kafka/definitions-agree",
    level: "error",
    summary:
      "The writers and readers of a topic agree on its format and key, and an upsert topic is read with upsert-kafka.",
    reason:
      "A reader with another format fails or reads NULLs, and one that takes an upsert topic for a plain one counts every update as a new row.",
    fix: "Give all tables of the topic its format and key, and the same connector if it holds upserts.",
    source: readerFaults,
    job: writerFaults,
  },
];
