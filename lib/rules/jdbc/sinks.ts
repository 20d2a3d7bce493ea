import { JDBC } from "../../model/options/connector-keys";
import { nameIn, read, textOf } from "../../model/options/options";
import { storedColumns } from "../../model/tables/columns";
import type { Job } from "../../model/workloads/job";
import { branchesOf, isNullLiteral } from "../../sql/analysis";
import type { Rule, Verdict } from "../engine/rule";
import { peers, runTogether, scoped } from "../support/peers";
import { isBatch, type Sink, sinksOf, writableOf } from "../support/uses";
import { atOption, atUse, eachOf, nameOf } from "../support/verdicts";
import { list, worded } from "../support/wording";

/** Identifies the table in its database: the url without its parameters, and the table's name. */
function storedTableOf({ job, table: { options } }: Sink): string[] {
  const [url, name] = [textOf(options, JDBC.url), textOf(options, JDBC.table)];
  return url && name ? [JSON.stringify([url.replace(/\/?(\?.*)?$/s, ""), scoped(name, job)])] : [];
}

const writersOf = peers({
  connectors: ["jdbc", "dws", "gaussdb"],
  usesOf: (job) => sinksOf(job, "JDBC", "DWS"),
  keysOf: storedTableOf,
  traitsOf: (sink) => [
    sink.insert.updates,
    filledBy(sink),
    sink.table.primaryKey,
    sink.table.columns.map(({ name }) => name),
  ],
});

/** The columns that an INSERT gives values of its own. */
function filledBy({ insert, table }: Sink): string[] {
  const filled = insert.columns?.filter(
    ({ value }) => !branchesOf(value).every(({ expression }) => isNullLiteral(expression)),
  );
  return (filled ?? storedColumns(table.columns)).map(({ name }) => name);
}

function sharingFault(sink: Sink, other: Sink, judged: Job): Verdict | false {
  const own = new Set(filledBy(sink));
  const theirs = filledBy(other).filter((name) => !own.has(name));
  const both = `${nameOf(sink, judged)} shares its database table with ${other.table.tableName === sink.table.tableName && other.job.id === sink.job.id ? "another INSERT" : nameOf(other, judged)}`;
  if (sink.insert.updates && (other.insert.updates || theirs.length > 0)) {
    return {
      message: `${both}, and its query emits updates. Flink writes a retraction as a DELETE of the whole row, ${theirs.length > 0 ? `the other writer's ${list(theirs)} included` : "whichever writer wrote it"}.`,
      fix: "Join the streams and write the table with one INSERT, or give each writer a table of its own.",
    };
  }
  const declared = new Set(sink.table.columns.map(({ name }) => name));
  const nulled = sink.table.primaryKey.length > 0 ? theirs.filter((name) => declared.has(name)) : [];
  return (
    nulled.length > 0 && {
      message: `${both}, and each of its upserts sets ${list(nulled)} to NULL, which the other writer fills.`,
      fix: "Give each writer a Flink table with only the key and its own columns.",
    }
  );
}

export const JDBC_SINK_RULES: readonly Rule[] = [
  {
    id: "jdbc/primary-key",
    level: "error",
    summary: "A database table that a stream writes has a primary key. In a script this only warns.",
    reason:
      "The sink writes outside Flink's checkpoints, so after each restart it gets some rows again. With no key it inserts them twice.",
    fix: "Declare the table's unique constraint as its primary key. Waive the rule where repeated rows do no harm.",
    job: (job) =>
      sinksOf(job, "JDBC", "DWS").map(
        (sink) =>
          sink.table.primaryKey.length === 0 &&
          !isBatch(job, sink.insert) && {
            level: job.scripted ? "warn" : undefined,
            message: `${nameOf(sink)} has no primary key, so each restart inserts the rows since the last checkpoint again.`,
            fix: `Declare a unique constraint of the database's table as ${worded(job, "its primaryKey", "its PRIMARY KEY")}, or waive the rule where repeated rows do no harm.`,
            ...atUse(sink),
          },
      ),
  },
  {
    id: "jdbc/shared-sink",
    level: "warn",
    summary: "Two writers of one database table do not delete each other's columns.",
    reason:
      "The sink writes a retraction as a DELETE of the whole row, and an upsert sets every column that its Flink table declares.",
    fix: "Write the table with one INSERT, or from append-only queries whose Flink tables declare only their own columns.",
    job: (job, stack) =>
      sinksOf(job, "JDBC", "DWS").map((sink) => {
        const others = writersOf(storedTableOf(sink), job, stack).filter((other) => runTogether(sink, other));
        const caused = others.map((other) => sharingFault(sink, other, job)).find(Boolean);
        // A component's job is checked when it is declared, so harm that an earlier job does to this one is reported here.
        const earlier = job.scripted ? [] : others.filter((other) => other.job.id !== job.id);
        const fault = caused ?? earlier.map((other) => sharingFault(other, sink, job)).find(Boolean);
        return fault && { ...fault, ...atUse(sink) };
      }),
  },
  {
    id: "jdbc/flush",
    level: "locked",
    summary: "A JDBC or ClickHouse sink flushes by rows, by time, or both.",
    reason:
      "With both at 0, rows pile up in the TaskManager's heap, and reach the database only if a checkpoint comes first.",
    fix: "Set sink.buffer-flush.max-rows or sink.buffer-flush.interval above 0.",
    job: (job) =>
      eachOf(writableOf(job, "JDBC", "DWS", "ClickHouse"), (use) => {
        const { options } = use.table;
        const [rows, interval] = [nameIn(options, JDBC.flushRows), nameIn(options, JDBC.flushInterval)];
        return (
          (read(options, JDBC.flushRows) ?? 1) <= 0 &&
          read(options, JDBC.flushInterval) === 0 && {
            message: `${nameOf(use)} has ${rows} and ${interval} both off. Its rows would pile up in memory, and be written only at a checkpoint, if the job takes any.`,
            fix: `Set '${interval}' = '1s', or '${rows}' above 0.`,
            ...atOption(use, JDBC.flushRows),
          }
        );
      }),
  },
];
