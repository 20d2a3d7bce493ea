import { storedColumns } from "../../model/tables/columns";
import { HBASE } from "../../model/options/connector-keys";
import { type Key, read, textOf } from "../../model/options/options";
import { isUnknown } from "../../model/arguments/unknown";
import type { Rule, Verdicts } from "../engine/rule";
import { type Source, sourcesOf, tablesOf, type Use, writableOf } from "../support/uses";
import { atOption, atUse, eachOf, lacking, nameOf } from "../support/verdicts";

function asyncFault(source: Source): Verdicts {
  const { options } = source.table;
  const message = `Lookups in ${nameOf(source)} are synchronous, so each row waits for HBase's answer to the one before.`;
  if (options.connector === "hbase-1.4") {
    return { message, fix: "Use the connector hbase-2.2, with 'lookup.async' = 'true'.", ...atUse(source) };
  }
  if (!read(options, HBASE.async)) {
    return {
      ...lacking(source, message, "Set 'lookup.async' = 'true' on the table."),
      ...atOption(source, HBASE.async),
    };
  }
  return (
    source.read.lookupHint.async?.toLowerCase() === "false" && {
      message,
      fix: "Remove 'async' = 'false' from the LOOKUP hint.",
      ...atUse(source),
    }
  );
}

function lookupFaults(source: Source): Verdicts {
  // Column families are rows, and the one other column is the row key.
  const rowKey = storedColumns(source.table.columns).find(({ type }) => type.name !== "ROW")?.name;
  return [
    asyncFault(source),
    rowKey !== undefined &&
      !source.read.lookupKeys.includes(rowKey) && {
        message: `The lookup in ${nameOf(source)} does not go by its row key, ${rowKey}, and HBase finds rows by nothing else.`,
        fix: `Join on ${rowKey} with =, or keep a table whose row key is the value that you look up.`,
        ...atUse(source),
      },
  ];
}

function bufferFaults(use: Use): Verdicts {
  const { options } = use.table;
  const rows = read(options, HBASE.flushRows);
  const allOff = rows === 0 && read(options, HBASE.flushBytes) === 0 && read(options, HBASE.flushInterval) === 0;
  return (
    (rows === 1 || allOff) && {
      message: allOff
        ? `${nameOf(use)} has every sink.buffer-flush option at 0, so the connector no longer gathers its writes by rows, size or time.`
        : `${nameOf(use)} flushes after every row, so each write waits for a round trip to HBase.`,
      fix: "Remove the sink.buffer-flush options: the defaults are 1000 rows, 2 MB and 1 s.",
      ...atOption(use, HBASE.flushRows),
    }
  );
}

function usesKerberos({ table: { options } }: Use): boolean {
  const authentication = textOf(options, HBASE.authentication);
  if (authentication !== undefined && !isUnknown(authentication)) return authentication.toLowerCase() === "kerberos";
  return Object.keys(options).some((name) => /^properties\..*(kerberos|keytab)/.test(name));
}

function securityFaults(use: Use): Verdicts {
  const { options } = use.table;
  const needed: [Key, string][] = [
    [HBASE.authentication, "kerberos"],
    [HBASE.authorization, "true"],
    [HBASE.rpcProtection, "authentication"],
    [HBASE.znodeParent, "/hbase"],
  ];
  const missing = needed.filter(
    ([key]) => !textOf(options, key) || (key === HBASE.authorization && read(options, key) === false),
  );
  return (
    missing.length > 0 &&
    lacking(
      use,
      `${nameOf(use)} uses Kerberos without ${missing.map(([key]) => key.spellings[0]).join(", ")}. Where the client's defaults differ from the server's settings, it cannot connect.`,
      `Set what the server has, such as ${missing.map(([key, value]) => `'${key.spellings[0]}' = '${value}'`).join(", ")}.`,
    )
  );
}

export const HBASE_RULES: readonly Rule[] = [
  {
    id: "hbase/lookup",
    level: "warn",
    summary: "HBase lookups are asynchronous, and by row key.",
    reason: "A synchronous lookup holds up every row behind it, and the connector looks up by nothing but the row key.",
    fix: "Set lookup.async on the table, and join on its row key.",
    job: (job) =>
      eachOf(
        sourcesOf(job, "HBase").filter((source) => source.read.access === "lookup"),
        lookupFaults,
      ),
  },
  {
    id: "hbase/buffered",
    level: "warn",
    summary: "Writes to HBase are buffered.",
    reason: "Writing one row at a time is many times slower than writing batches.",
    fix: "Leave the sink.buffer-flush options at their defaults, or above them.",
    job: (job) => eachOf(writableOf(job, "HBase"), bufferFaults),
  },
  {
    id: "hbase/security",
    level: "warn",
    summary: "An HBase table under Kerberos sets authentication, authorization, RPC protection and the znode parent.",
    reason:
      "The client's defaults are those of an unsecured cluster, and it cannot connect unless they match the server's.",
    fix: "Give the table the server's values of all four.",
    job: (job) => eachOf(tablesOf(job, "HBase").filter(usesKerberos), securityFaults),
  },
];
