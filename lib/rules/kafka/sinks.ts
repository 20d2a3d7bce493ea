import { KAFKA_SINK } from "../../model/options/connector-keys";
import { KAFKA } from "../../model/kafka/keys";
import { formatOf, topicsOf } from "../../model/kafka/source";
import { read, textOf } from "../../model/options/options";
import { nodesOf } from "../../syntax/tree/walk";
import type { TableDefinition } from "../../model/tables/table";
import { isUnknown } from "../../model/arguments/unknown";
import { notEvaluated, type Rule, type Verdicts } from "../engine/rule";
import { list } from "../support/wording";
import { distinct, type Sink, sinksOf } from "../support/uses";
import { atColumn, atOption, atTable, atUse, eachOf, lacking, nameOf, unknownUpdates } from "../support/verdicts";
import { flinkOf } from "../../model/versions/releases";

const APPEND_FORMATS = ["json", "csv", "raw", "avro", "avro-confluent", "protobuf"];
const CHANGE_FORMAT = /^(debezium|canal|maxwell|ogg|changelog)-/;

function isUpsert({ options }: TableDefinition): boolean {
  return options.connector === "upsert-kafka";
}

function keyFieldsOf({ options }: TableDefinition): string[] {
  return (read(options, KAFKA_SINK.keyFields) ?? "")
    .split(";")
    .map((name) => name.trim())
    .filter(Boolean);
}

function topicColumnOf({ table }: Sink): string | undefined {
  return table.columns.find((column) => column.kind === "metadata" && column.key === "topic" && !column.virtual)?.name;
}

/** Whether a metadata column chooses each row's topic, which not every release of the connector supports. */
function routesRows(sink: Sink): boolean {
  return flinkOf(sink.job.versions).routesRowsToTopics && topicColumnOf(sink) !== undefined;
}

function singleTopicFault(sink: Sink, topic: string): Verdicts {
  const column = topicColumnOf(sink);
  return (
    column !== undefined &&
    !(isUnknown(topic) && routesRows(sink)) && {
      message: `The sink ${nameOf(sink)} has the one topic "${topic}", and the column ${column} would give each row another. The job would fail at start.`,
      fix: `Declare ${column} as METADATA VIRTUAL, or remove it.`,
      ...atColumn(sink, column),
    }
  );
}

function topicFaults(sink: Sink): Verdicts {
  const topics = topicsOf(sink.table);
  const fix = "Set 'topic' to one topic. For several, write one INSERT and one table for each.";
  if (textOf(sink.table.options, KAFKA.topicPattern) !== undefined) {
    return (
      (topics.length > 0 || !routesRows(sink)) && {
        message: `The sink ${nameOf(sink)} has a topic-pattern, which ${topics.length > 0 ? "contradicts its topic" : "does not say where a row goes"}. The job would fail.`,
        fix: `Remove 'topic-pattern'. ${fix}`,
        ...atOption(sink, KAFKA.topicPattern),
      }
    );
  }
  if (topics.length === 0)
    return lacking(sink, `The sink ${nameOf(sink)} names no topic, and the job would fail at start.`, fix);
  if (topics.length === 1) return singleTopicFault(sink, topics[0]!);
  return (
    !routesRows(sink) && {
      message: `The sink ${nameOf(sink)} names the topics ${list(topics)}, and nothing says which one a row goes to. The job would fail.`,
      fix,
      ...atOption(sink, KAFKA.topic),
    }
  );
}

const UPSERT_FIX = "Use 'connector' = 'upsert-kafka', with a PRIMARY KEY, 'key.format' and 'value.format'";

function upsertFaults(sink: Sink): Verdicts {
  const format = formatOf(sink.table) ?? "";
  return [
    sink.table.primaryKey.length === 0 &&
      sink.table.origin?.allColumns !== false && {
        message: `The upsert-kafka sink ${nameOf(sink)} has no PRIMARY KEY to upsert by, and the job would fail at start.`,
        fix: "Add PRIMARY KEY (...) NOT ENFORCED, with the columns that identify a row.",
        ...atTable(sink),
      },
    CHANGE_FORMAT.test(format) && {
      message: `The upsert-kafka sink ${nameOf(sink)} has the change format ${format}, which that connector refuses.`,
      fix: "Use a plain 'value.format', such as json, or use 'connector' = 'kafka' with this one.",
      ...atOption(sink, KAFKA.valueFormat),
    },
  ];
}

function updateFaults(sink: Sink): Verdicts {
  if (isUpsert(sink.table)) return upsertFaults(sink);
  const { updates } = sink.insert;
  const format = formatOf(sink.table);
  if (format !== undefined && CHANGE_FORMAT.test(format)) return false;
  if (format === undefined || !APPEND_FORMATS.includes(format)) {
    const message = `It is not known whether the format of ${nameOf(sink)} can carry updates.`;
    return (
      updates !== false && {
        ...notEvaluated(message, "Check it with Flink's planner: flink-hudi check --planner."),
        ...atTable(sink),
      }
    );
  }
  if (updates) {
    return {
      message: `The query that writes ${nameOf(sink)} emits updates, and a kafka sink in ${format} can only append. The job would fail at start.`,
      fix: `${UPSERT_FIX}; or a change format, such as debezium-json.`,
      ...atUse(sink),
    };
  }
  if (sink.table.primaryKey.length > 0) {
    return {
      message: `${nameOf(sink)} has a PRIMARY KEY, which a kafka sink in ${format} cannot uphold. The job would fail at start.`,
      fix: `${UPSERT_FIX}; or replace the PRIMARY KEY with 'key.fields' and 'key.format'.`,
      ...atTable(sink),
    };
  }
  return updates === undefined && unknownUpdates(sink);
}

/** Why the rows seem to have a key, as a message says it. Rows without one may go to any partition. */
function signOfKey({ table, insert }: Sink): string | undefined {
  if (table.primaryKey.length > 0) return `it has the PRIMARY KEY ${list(table.primaryKey)}`;
  if (insert.updates) return "its query emits updates";
  if (nodesOf(insert.statement, "hint").some(({ name }) => name === "DISTRIBUTEBY")) {
    return "its query has a DISTRIBUTEBY hint, which Apache Flink does not know";
  }
  const keyed = insert.reads.find(
    (each) => each.access === "scan" && each.table && each.table.primaryKey.length + keyFieldsOf(each.table).length > 0,
  );
  return keyed && `its rows come from ${keyed.name}, which has a key`;
}

function keyFaults(sink: Sink): Verdicts {
  const { table } = sink;
  const fields = keyFieldsOf(table);
  const harm = "Rows with one key would land in several partitions, and be read out of order.";
  if (fields.length === 0) {
    const sign = signOfKey(sink);
    const example = table.primaryKey.length > 0 ? ` = '${table.primaryKey.join(";")}'` : "";
    const fix = `Set 'key.fields'${example} and 'key.format', and no 'sink.partitioner'.`;
    return (
      sign !== undefined &&
      lacking(sink, `The sink ${nameOf(sink)} writes records without a key, and ${sign}. ${harm}`, fix)
    );
  }
  const partitioner = read(table.options, KAFKA_SINK.partitioner);
  const changing = fields.filter(
    (name) => table.primaryKey.length > 0 && !table.primaryKey.includes(name) && !isUnknown(name),
  );
  return [
    (partitioner === "round-robin" ||
      (partitioner === "fixed" && read(table.options, KAFKA_SINK.parallelism) !== 1)) && {
      message: `The sink ${nameOf(sink)} has the ${partitioner} partitioner, which does not look at the key. ${harm}`,
      fix: "Remove 'sink.partitioner': the default hashes the key.",
      ...atOption(sink, KAFKA_SINK.partitioner),
    },
    changing.length > 0 && {
      message: `key.fields of ${nameOf(sink)} has ${list(changing)}, which is outside its PRIMARY KEY, and may change. ${harm}`,
      fix: `Set 'key.fields' = '${table.primaryKey.join(";")}'.`,
      ...atOption(sink, KAFKA_SINK.keyFields),
    },
  ];
}

export const KAFKA_SINK_RULES: readonly Rule[] = [
  {
    id: "kafka/sink-topic",
    level: "locked",
    summary: "A Kafka sink names one topic.",
    reason:
      "A sink with none, or with several, fails at start or at its first row. On Flink 1.20 a metadata column `topic` may choose among several.",
    fix: "Set topic to one topic, and remove topic-pattern.",
    job: (job) => distinct(sinksOf(job, "Kafka")).map(topicFaults),
  },
  {
    id: "kafka/keyed-sink",
    level: "warn",
    summary: "Rows with one key go to one partition.",
    reason:
      "Kafka keeps order within a partition only, so a reader could apply an old version of a row after a new one.",
    fix: "Set key.fields and key.format, and leave sink.partitioner at its default; or use upsert-kafka.",
    job: (job) =>
      eachOf(
        sinksOf(job, "Kafka").filter(({ table }) => !isUpsert(table)),
        keyFaults,
      ),
  },
  {
    id: "kafka/updates-need-upsert",
    level: "locked",
    summary: "A Kafka sink of an updating query is upsert-kafka with a primary key, or has a change format.",
    reason:
      "A plain format can only append, so Flink refuses the job. Aggregates, outer joins and most deduplications emit updates.",
    fix: "Use upsert-kafka, with a PRIMARY KEY, key.format and value.format; or a change format, such as debezium-json.",
    job: (job) => sinksOf(job, "Kafka").map(updateFaults),
  },
];
