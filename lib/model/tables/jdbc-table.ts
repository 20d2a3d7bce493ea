import * as z from "zod";
import { checkStoredColumns, checkWatermark } from "./columns";
import { JDBC } from "../options/connector-keys";
import type { Identity } from "../arguments/declared";
import { jars } from "../versions/jars";
import { type OtherTable, otherTable } from "./other-table";
import { deepFreeze, withoutUndefined } from "../../util/plain";
import { rawOptions, refuseOtherConnector } from "../options/raw-options";
import {
  count,
  crossChecked,
  duration,
  durationOrZero,
  identifier,
  late,
  matching,
  object,
  text,
} from "../arguments/schema";
import { credentialsOf, secretName, secretReference } from "../platform/secrets";
import { tableShape } from "./table";
import { formatDuration } from "../options/units";

export const jdbcTableSchema = crossChecked(
  object({
    ...tableShape,
    url: late(matching(/^jdbc:\w+:\S+$/, 'a JDBC URL, such as "jdbc:postgresql://host:5432/database"')),
    table: text,
    primaryKey: z.array(identifier).default([]),
    credentialsSecret: secretName.optional(),
    flush: object({ rows: z.int().min(0).optional(), interval: durationOrZero.optional() }).default({}),
    lookupCache: object({ rows: count, ttl: duration }).optional(),
    jars,
    options: rawOptions({ refuse: refuseOtherConnector("jdbc") }),
  }),
  (args, report) => {
    checkStoredColumns(args, "primaryKey", report);
    checkWatermark(args, report);
  },
);

export function jdbcTableModel(identity: Identity, settings: z.infer<typeof jdbcTableSchema>): OtherTable {
  const { credentialsSecret, flush, lookupCache } = settings;
  const secrets = credentialsSecret === undefined ? [] : credentialsOf(credentialsSecret);
  const generated = withoutUndefined({
    connector: "jdbc",
    url: settings.url,
    [JDBC.table.spellings[0]]: settings.table,
    ...Object.fromEntries(secrets.map((secret) => [secret.key, secretReference(secret)])),
    [JDBC.flushRows.spellings[0]]: flush.rows?.toString(),
    [JDBC.flushInterval.spellings[0]]: flush.interval === undefined ? undefined : formatDuration(flush.interval),
    ...(lookupCache && {
      "lookup.cache": "PARTIAL",
      "lookup.partial-cache.max-rows": String(lookupCache.rows),
      "lookup.partial-cache.expire-after-write": formatDuration(lookupCache.ttl),
      // A row that reaches the database just after its first lookup would otherwise be missed for a whole TTL.
      "lookup.partial-cache.cache-missing-key": "false",
    }),
  });
  return deepFreeze({
    ...otherTable("JdbcTable", identity, settings),
    // The runner looks for the table before it starts the job.
    facts: { preCreated: true, ...withoutUndefined(settings.facts) },
    secrets,
    options: { ...generated, ...settings.options },
  });
}
