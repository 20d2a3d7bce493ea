/** The options and columns that the Kafka connector refuses. A component's arguments are checked for the same. */
import { isUnknown } from "../../model/arguments/unknown";
import { LOG_POSITION, RESCUED } from "../../model/kafka/bad-records";
import { formatOf, metadataProblem } from "../../model/kafka/source";
import { storedColumns } from "../../model/tables/columns";
import { hasPlaceholder } from "../../syntax/tokens";
import { didYouMean } from "../../util/suggest";
import type { Rule, Verdict, Verdicts } from "../engine/rule";
import { distinct, sinksOf, sourcesOf, type Use } from "../support/uses";
import { atColumn, atTable, lacking, nameOf } from "../support/verdicts";

const PLAIN_FORMAT = /^(json|csv|raw|avro|avro-confluent|protobuf)$/;
const CHANGE_FORMAT = /^(debezium|canal|maxwell|ogg)-/;
const WRITABLE = ["timestamp", "headers", "topic"];

function isUpsert({ table }: Use): boolean {
  return table.options.connector === "upsert-kafka";
}

function refusal(use: Use, problem: string, fix: string): Verdict {
  return { message: `${nameOf(use)} ${problem}.`, fix, ...atTable(use) };
}

function missingOptions(use: Use): Verdicts {
  const { options } = use.table;
  const wanted = [
    "properties.bootstrap.servers",
    ...(isUpsert(use) ? ["key.format", "value.format"] : "value.format" in options ? [] : ["format"]),
    ...(!isUpsert(use) && "key.format" in options ? ["key.fields"] : []),
    ...(!isUpsert(use) && "key.fields" in options ? ["key.format"] : []),
  ];
  return wanted
    .filter((key) => !(key in options))
    .map((key) => lacking(use, `${nameOf(use)} has no ${key}, which the connector needs here.`, `Set '${key}'.`));
}

function keyFaults(use: Use): Verdicts {
  const { options, columns, origin } = use.table;
  const names = storedColumns(columns).map(({ name }) => name);
  const text = options["key.fields"] ?? "";
  if (origin?.allColumns === false || names.some(hasPlaceholder) || isUnknown(text)) return false;
  const fields = isUpsert(use)
    ? use.table.primaryKey
    : text
        .split(";")
        .map((name) => name.trim().replace(/^'(.*)'$/, "$1"))
        .filter(Boolean);
  const include = options["value.fields-include"]?.toUpperCase() ?? (origin?.allOptions === false ? "" : "ALL");
  const inValue = include === "ALL" ? names.length : include === "EXCEPT_KEY" ? names.length - fields.length : 1;
  return [
    fields
      .filter((name) => !names.includes(name) && !name.startsWith("["))
      .map((name) =>
        refusal(
          use,
          `has "${name}" in key.fields, and stores no such column${didYouMean(name, names).replace(/^(.+)\?$/, ".$1")}`,
          "Name stored columns, with ; between them.",
        ),
      ),
    options["key.fields-prefix"] && include === "ALL"
      ? refusal(
          use,
          "has a key.fields-prefix, and its key's fields in the value too",
          "Set 'value.fields-include' = 'EXCEPT_KEY'.",
        )
      : false,
    formatOf(use.table) === "raw" &&
      inValue > 1 &&
      refusal(
        use,
        "has several columns in the format raw, which holds one",
        "Declare one, and compute the others from it.",
      ),
  ];
}

/** `kafka/updates-need-upsert` says the same of a sink. */
function sourceFaults(use: Use): Verdicts {
  const { primaryKey, origin, options } = use.table;
  const format = formatOf(use.table) ?? "";
  const isOn = (key: string): boolean =>
    Object.entries(options).some(
      ([name, value]) => name.endsWith(`json.${key}`) && !name.startsWith("key.") && /^true$/i.test(value),
    );
  return [
    !isUpsert(use) &&
      primaryKey.length > 0 &&
      PLAIN_FORMAT.test(format) &&
      refusal(
        use,
        `has a PRIMARY KEY, which the kafka connector refuses with the format ${format}`,
        "Remove the key. If the topic holds each key's versions, use 'connector' = 'upsert-kafka'.",
      ),
    isUpsert(use) &&
      primaryKey.length === 0 &&
      origin?.allColumns !== false &&
      refusal(use, "has no PRIMARY KEY, which upsert-kafka needs", "Add PRIMARY KEY (...) NOT ENFORCED."),
    isUpsert(use) &&
      CHANGE_FORMAT.test(format) &&
      refusal(use, `has the change format ${format}, which upsert-kafka refuses`, "Use 'connector' = 'kafka'."),
    isOn("ignore-parse-errors") &&
      isOn("fail-on-missing-field") &&
      refusal(use, "both ignores errors and fails on a missing field", "Remove one of the two options."),
  ];
}

function metadataFaults(use: Use): Verdicts {
  const format = formatOf(use.table) ?? "";
  return use.table.columns.map((column) => {
    if (column.kind !== "metadata" || column.type.name === "UNKNOWN" || hasPlaceholder(column.key)) return false;
    const { key, name, type, virtual } = column;
    const fault = (message: string, fix: string): Verdict => ({ message, fix, ...atColumn(use, name) });
    if (use.insert) {
      return (
        !virtual &&
        !WRITABLE.includes(key) &&
        fault(`Kafka's "${key}" cannot be written.`, `Declare "${name}" VIRTUAL.`)
      );
    }
    if (key === LOG_POSITION || key === RESCUED)
      return fault(`Only a KafkaSource has the metadata "${key}".`, "Remove the column.");
    if (key.startsWith("value.") && PLAIN_FORMAT.test(format))
      return fault(`The format ${format} has no metadata.`, `Remove "${name}".`);
    const problem = metadataProblem(key, type, format);
    const prefix = CHANGE_FORMAT.test(format)
      ? " A format's metadata starts with value., as value.source.table does."
      : "";
    return problem !== undefined && fault(problem, `Correct the key or the type of "${name}".${prefix}`);
  });
}

export const KAFKA_FACTORY_RULES: readonly Rule[] = [
  {
    id: "kafka/table",
    level: "error",
    summary:
      "A Kafka table in SQL has brokers and formats, and only the key and the metadata that its connector and format allow.",
    reason: "The connector refuses the table as the job starts.",
    fix: "Follow the finding's fix.",
    job: (job) =>
      [...distinct(sinksOf(job, "Kafka")), ...distinct(sourcesOf(job, "Kafka"))]
        .filter(({ table }) => table.origin ?? ("kind" in table && table.kind === "ConnectorTable"))
        .map((use: Use) => [missingOptions(use), keyFaults(use), metadataFaults(use), use.read && sourceFaults(use)]),
  },
];
