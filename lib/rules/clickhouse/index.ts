import { storedColumns } from "../../model/tables/columns";
import { JDBC } from "../../model/options/connector-keys";
import { type Key, read, textOf } from "../../model/options/options";
import { formatDuration, SECOND } from "../../model/options/units";
import { isUnknown } from "../../model/arguments/unknown";
import { notEvaluated, type Rule, type Verdicts } from "../engine/rule";
import { sinksOf, tablesOf, type Use, writableOf } from "../support/uses";
import { atColumn, atOption, atTable, atUse, eachOf, nameOf, unknownUpdates } from "../support/verdicts";

const BATCH_ROWS = [5000, 100_000] as const;
const MAX_COLUMNS = 5000;

/** Leaves out the credentials that a url may hold. */
function addressOf({ table }: Use): { hosts: string[]; database?: string } {
  const url = textOf(table.options, JDBC.url) ?? "";
  const [, authority = "", database] = /\/\/(?:[^?]*@)?([^/?#]*)(?:\/([^/?#;]+))?/.exec(url) ?? [];
  return { hosts: [...new Set(authority.split(",").map((host) => host.trim()))].filter(Boolean), database };
}

function hostFaults(use: Use): Verdicts {
  const { hosts } = addressOf(use);
  if (hosts.length > 1) return false;
  // A placeholder before a port stands for one host; any other may stand for several.
  const open = hosts.length === 0 || (isUnknown(hosts[0]!) && !/:(\d+|<[^<>]*>)$/.test(hosts[0]!));
  const verdict = open
    ? notEvaluated(
        `The url of ${nameOf(use)} does not show its addresses.`,
        "Write the url's hosts without placeholders.",
      )
    : {
        message: `The url of ${nameOf(use)} has one address, so the job fails whenever that host is down.`,
        fix: "List several in the url, with commas between them: //host1:8123,host2:8123/database.",
      };
  return { ...verdict, ...atOption(use, JDBC.url) };
}

function batchFaults(use: Use): Verdicts {
  const { options } = use.table;
  const native = options.connector === "clickhouse";
  const [rowsKey, intervalKey] = [JDBC.flushRows, JDBC.flushInterval].map(({ spellings }) => spellings[native ? 1 : 0]);
  const rows = read(options, JDBC.flushRows) ?? (native ? 1000 : 100);
  const interval = read(options, JDBC.flushInterval) ?? SECOND;
  return [
    rows > 0 &&
      (rows < BATCH_ROWS[0] || rows > BATCH_ROWS[1]) && {
        message: `${nameOf(use)} is written ${rows} rows at a time, ${rows < BATCH_ROWS[0] ? 'and each insert makes a part. Under load merges fall behind, and ClickHouse answers "Too many parts"' : "which strains the memory of the job and of the server"}.`,
        fix: `Set '${rowsKey}' to between ${BATCH_ROWS[0]} and ${BATCH_ROWS[1]}.`,
        ...atOption(use, JDBC.flushRows),
      },
    interval > 0 &&
      interval < SECOND && {
        message: `${nameOf(use)} is written every ${formatDuration(interval)}, which makes parts faster than ClickHouse merges them.`,
        fix: `Set '${intervalKey}' to 1 s or more.`,
        ...atOption(use, JDBC.flushInterval),
      },
  ];
}

interface ObjectName {
  readonly what: "database" | "table";
  readonly name: string;
  readonly key: Key;
}

function objectNamesOf(use: Use): ObjectName[] {
  const stated = textOf(use.table.options, JDBC.table) ?? "";
  // `table-name` may be a query in parentheses. Otherwise split it at the dots outside quotes and placeholders.
  const parts = /^\s*\(/.test(stated) ? [] : (stated.match(/(?:<unknown:[^>]*>|`[^`]*`|"[^"]*"|[^.])+/g) ?? []);
  const [table, qualifier] = parts.map((part) => part.replace(/^([`"])(.*)\1$/s, "$2")).reverse();
  const databases: [string | undefined, Key][] = [
    [qualifier, JDBC.table],
    [textOf(use.table.options, JDBC.database), JDBC.database],
    [addressOf(use).database, JDBC.url],
  ];
  const [database, key] = databases.find(([name]) => name) ?? [];
  return [
    ...(database && key ? [{ what: "database" as const, name: database, key }] : []),
    ...(table ? [{ what: "table" as const, name: table, key: JDBC.table }] : []),
  ];
}

function objectFault(use: Use, { what, name, key }: ObjectName): Verdicts {
  const place = atOption(use, key);
  if (isUnknown(name)) {
    return {
      ...notEvaluated(
        `The ClickHouse ${what} of ${nameOf(use)} is a placeholder.`,
        "Write its name without placeholders.",
      ),
      ...place,
    };
  }
  if (what === "database" && name === "system" && !use.read) {
    return {
      message: `${nameOf(use)} is in the database system, which holds ClickHouse's own settings and metadata.`,
      fix: "Move the table to another database.",
      ...place,
    };
  }
  return (
    !/^[A-Za-z]\w*$/.test(name) && {
      // A name from the url is not quoted: if a password holds a slash, its second half is taken for the database.
      message: `The ClickHouse ${what} ${key === JDBC.url ? "in the url" : JSON.stringify(name)} of ${nameOf(use)} has a name that statements and tools may have to quote.`,
      fix: `Name the ${what} with a letter first, then letters, digits and _.`,
      ...place,
    }
  );
}

function nameFaults(use: Use): Verdicts {
  const columns = storedColumns(use.table.columns);
  return [
    objectNamesOf(use).map((name) => objectFault(use, name)),
    columns
      .filter(({ name }) => !/^[A-Za-z_]\w*$/.test(name) && !name.includes("${"))
      .map(({ name }) => ({
        message: `The column ${JSON.stringify(name)} of ${nameOf(use)} has a name that every ClickHouse statement must quote.`,
        fix: "Name the column with letters, digits and _, and no digit first.",
        ...atColumn(use, name),
      })),
    columns.length > MAX_COLUMNS && {
      message: `${nameOf(use)} has ${columns.length} columns. ClickHouse reserves 1 to 2 MB for each as it inserts, and would run out of memory.`,
      fix: `Split the table into ones of at most ${MAX_COLUMNS} columns.`,
      ...atTable(use),
    },
  ];
}

export const CLICKHOUSE_RULES: readonly Rule[] = [
  {
    id: "clickhouse/append-only",
    level: "error",
    summary: "No updates or deletes reach ClickHouse.",
    reason: "Flink cannot retract a row from ClickHouse, so the table keeps old results and deleted rows.",
    fix: "Write an append-only query, and let a ReplacingMergeTree table keep the last row of each key.",
    job: (job) =>
      sinksOf(job, "ClickHouse").map((sink) =>
        sink.insert.updates === undefined
          ? unknownUpdates(sink)
          : sink.insert.updates && {
              message: `The query that writes ${nameOf(sink)} emits updates or deletes, and Flink cannot retract a row from ClickHouse. Old results would stay beside new ones.`,
              fix: "Write an append-only query, such as a window aggregate or the raw rows, into a ReplacingMergeTree table, which keeps the last row of each key.",
              ...atUse(sink),
            },
      ),
  },
  {
    id: "clickhouse/several-hosts",
    level: "warn",
    summary: "A ClickHouse url has more than one address.",
    reason: "With one address, the job fails whenever that host is down.",
    fix: "List several addresses in the url, with commas between them.",
    job: (job) => tablesOf(job, "ClickHouse").map(hostFaults),
  },
  {
    id: "clickhouse/batch",
    level: "warn",
    summary: "ClickHouse is written 5,000 to 100,000 rows at a time, and at most once a second.",
    reason:
      "Each insert makes a part. Small or frequent ones outrun the merges until ClickHouse refuses more, and large ones strain memory.",
    fix: "Set sink.buffer-flush.max-rows and sink.buffer-flush.interval; on the clickhouse connector, sink.batch-size and sink.flush-interval.",
    job: (job) => eachOf(writableOf(job, "ClickHouse"), batchFaults),
  },
  {
    id: "clickhouse/names",
    level: "error",
    summary: "A ClickHouse table has plain names and at most 5,000 columns, and is not written in the system database.",
    reason:
      "Other names may need quotes, wider tables run out of memory on insert, and system holds the server's own data.",
    fix: "Use letters, digits and _, split a wider table, and use another database.",
    job: (job) => tablesOf(job, "ClickHouse").map(nameFaults),
  },
];
