/** The reads and writes that a table's connector cannot do. */
import { isUnknown } from "../../model/arguments/unknown";
import { DEFAULT_CATALOG } from "../../model/script/definitions";
import type { Job } from "../../model/workloads/job";
import { ownJarsOf } from "../../model/workloads/jars";
import { analyse, type Pipeline } from "../../sql/analysis";
import { stepsUpTo } from "../../sql/analysis/rows";
import { notEvaluated, type Rule, type Verdict, type Verdicts } from "../engine/rule";
import { usedTablesOf, type Use } from "../support/uses";
import { atTable, atUse, lacking, nameOf } from "../support/verdicts";

const APPEND_FORMATS = /^(json|csv|avro|raw|parquet|orc)$/;
/** Flink's image and Hudi's bundle have these. Pods fetch Avro's when a component names it. */
const BUNDLED_FORMATS = /^(json|csv|raw|parquet|(debezium|canal|maxwell|ogg)-json)$/;

function optionFaults(use: Use): Verdicts {
  const { options, origin } = use.table;
  if (options.connector === undefined) {
    return origin?.catalog === DEFAULT_CATALOG && lacking(use, `${nameOf(use)} has no connector.`, "Set 'connector'.");
  }
  return (options.connector === "filesystem" ? ["path", "format"] : [])
    .filter((key) => options[key] === undefined)
    .map((key) => lacking(use, `${nameOf(use)} has no ${key}, which its connector needs.`, `Set '${key}'.`));
}

function useFaults(use: Use): Verdicts {
  const { read, insert, table } = use;
  const { connector = "", format = "" } = table.options;
  const refuse = (problem: string, fix: string): Verdict => ({
    message: `The ${connector} connector of ${nameOf(use)} ${problem}.`,
    fix,
    ...atUse(use),
  });
  const overwrites = insert?.statement.kind === "insert" && insert.statement.overwrite;
  const streams = (): boolean => analyse(use.job).pipelines.some((each) => each.insert === insert && each.streams);
  const ownWatermark = table.watermark && "expression" in table.watermark ? table.watermark.expression : "";
  return [
    read && /^(print|blackhole)$/.test(connector) && refuse("cannot be read", "Read another table."),
    insert && connector === "datagen" && refuse("cannot be written", "Write another table."),
    overwrites &&
      (/^((upsert-)?kafka|jdbc)$/.test(connector) || (connector === "filesystem" && streams())) &&
      refuse(`takes no INSERT OVERWRITE${connector === "filesystem" ? " in a stream" : ""}`, "Use INSERT INTO."),
    insert?.updates &&
      connector === "filesystem" &&
      APPEND_FORMATS.test(format) &&
      refuse("only appends, and the query emits updates", "Aggregate in windows, or write a table with a key."),
    read?.access === "scan" &&
      /^((upsert-)?kafka|filesystem|datagen|hudi|jdbc)$/.test(connector) &&
      /^SOURCE_WATERMARK\s*\(/i.test(ownWatermark) && {
        ...refuse(
          "has no watermarks of its own, so SOURCE_WATERMARK() fails at the first row",
          `Write the watermark out, as ${table.watermark!.column} - INTERVAL '5' SECOND.`,
        ),
        ...atTable(use),
      },
  ];
}

/** A script's cluster may have any jar, and so may an image of the user's own. */
function formatFaults(use: Use): Verdicts {
  const { job, table } = use;
  if (job.scripted || !/^((upsert-)?kafka|filesystem)$/.test(table.options.connector ?? "")) return false;
  return ["format", "key.format", "value.format"].map((option) => {
    const format = table.options[option];
    if (format === undefined || isUnknown(format) || BUNDLED_FORMATS.test(format)) return false;
    if (!table.origin && /^avro$|avro-confluent$/.test(format)) return false;
    const [message, fix] = [
      `No jar of the job is known to have the format ${format} of ${nameOf(use)}.`,
      "Name the format's jar in jars.",
    ];
    const jars = ownJarsOf(job);
    if (jars.some((jar) => jar.includes(format.split("-")[0]!))) return false;
    const mayHave = jars.length > 0 || !job.image.startsWith("flink:");
    return { ...(mayHave ? notEvaluated(message, fix) : { message, fix }), ...atTable(use), option };
  });
}

function modeFaults({ rows, batch, streams, settings }: Pipeline): Verdicts {
  const repeats = settings["table.exec.source.cdc-events-duplicate"]?.toLowerCase() === "true";
  const reads = stepsUpTo([rows.step]).flatMap((step) =>
    step.kind === "read" && step.read.access === "scan" ? step.read : [],
  );
  return reads.map(({ name, at, table, bounded, updates }) => {
    const connector = table?.options.connector ?? "";
    if (batch && bounded === false && /^((upsert-)?kafka|datagen)$/.test(connector)) {
      const fix = `Give it an end, with '${connector === "datagen" ? "number-of-rows" : "scan.bounded.mode"}', or run the job as a stream.`;
      return { at, message: `A batch job reads "${name}", which never ends.`, fix };
    }
    if (batch && updates && /^(kafka|filesystem)$/.test(connector)) {
      return {
        at,
        message: `A batch job takes only inserts, and "${name}" has updates.`,
        fix: "Run the job as a stream.",
      };
    }
    return (
      streams &&
      repeats &&
      updates &&
      connector !== "hudi" &&
      table?.primaryKey.length === 0 &&
      table.origin?.allColumns !== false && {
        at,
        message: `table.exec.source.cdc-events-duplicate is on, which needs a key on each source of changes, and "${name}" has none.`,
        fix: "Give the table its primary key.",
      }
    );
  });
}

function faultsOf(job: Job): Verdicts {
  return [
    usedTablesOf(job).map((use) => [optionFaults(use), useFaults(use), formatFaults(use)]),
    analyse(job).pipelines.map(modeFaults),
  ];
}

export const CONNECTOR_RULES: readonly Rule[] = [
  {
    id: "sql/connector",
    level: "error",
    summary:
      "Each table has a connector and a format that the job has a jar for, and that can do what the SQL asks in the job's mode.",
    reason: "Otherwise the job fails as it starts.",
    fix: "Follow the finding's fix.",
    job: faultsOf,
  },
];
