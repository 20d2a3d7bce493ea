import * as z from "zod";
import { checkStoredColumns, checkWatermark } from "../tables/columns";
import { KAFKA_SINK } from "../options/connector-keys";
import type { Identity } from "../arguments/declared";
import {
  checkConnection,
  connectionShape,
  formatSettings,
  isChangeFormat,
  refuseKafkaOption,
  topic,
} from "./connection";
import { KAFKA, KAFKA_CATALOGUE } from "./keys";
import { overlayKafkaOptions } from "./source";
import { read, toOptions } from "../options/options";
import { type OtherTable, otherTable } from "../tables/other-table";
import { deepFreeze } from "../../util/plain";
import { rawOptions } from "../options/raw-options";
import { count, crossChecked, duration, identifier, object, type Report } from "../arguments/schema";
import { tableShape } from "../tables/table";
import { MINUTE } from "../options/units";
import { DEFAULT_PAIR } from "../versions/releases";

/** The most that brokers allow by default. The connector's own default is more. */
const TRANSACTION_TIMEOUT = 15 * MINUTE;

function checkDelivery(args: Readonly<Record<string, unknown>>, report: Report): void {
  if (args.upsert === true && args.delivery !== undefined) {
    report(
      ["delivery"],
      "A repeated record of an upsert topic replaces itself, so it needs no transactions. Remove it.",
    );
  }
  if (args.transactionTimeout !== undefined && (args.upsert === true || args.delivery === "at-least-once")) {
    report(["transactionTimeout"], "Only exactly-once delivery has transactions. Remove it.");
  }
  if (args.keyFormat !== undefined && Array.isArray(args.primaryKey) && args.primaryKey.length === 0) {
    report(["keyFormat"], "The records have no key. Set primaryKey, or remove it.");
  }
}

export const kafkaSinkSchema = crossChecked(
  object({
    ...tableShape,
    ...connectionShape,
    topic,
    partitions: count.optional(),
    primaryKey: z.array(identifier).default([]),
    delivery: z.enum(["exactly-once", "at-least-once"]).optional(),
    transactionTimeout: duration.optional(),
    options: rawOptions({
      catalogue: KAFKA_CATALOGUE,
      late: [KAFKA.bootstrapServers],
      refuse: refuseKafkaOption,
    }),
  }),
  (args, report) => {
    checkWatermark(args, report);
    checkStoredColumns(args, "primaryKey", report);
    checkConnection(args, report);
    checkDelivery(args, report);
  },
);

export function kafkaSinkModel(identity: Identity, settings: z.infer<typeof kafkaSinkSchema>): OtherTable {
  const { upsert, primaryKey, delivery = "exactly-once", transactionTimeout = TRANSACTION_TIMEOUT } = settings;
  const formats = formatSettings(settings, primaryKey.length > 0);
  const generated = {
    connector: upsert ? "upsert-kafka" : "kafka",
    ...toOptions(DEFAULT_PAIR, [
      [KAFKA.topic, settings.topic],
      [KAFKA.bootstrapServers, settings.bootstrapServers.join(",")],
      [KAFKA.keyFields, upsert ? undefined : primaryKey.join(";") || undefined],
      [KAFKA_SINK.transactionTimeoutMs, !upsert && delivery === "exactly-once" ? transactionTimeout : undefined],
    ]),
    ...(!upsert && { "sink.delivery-guarantee": delivery }),
    ...formats.options,
  };
  return deepFreeze({
    ...otherTable("KafkaSinkTable", identity, settings),
    // Flink refuses the constraint on a table that can only be appended to.
    primaryKey: upsert || isChangeFormat(settings.format) ? primaryKey : [],
    security: settings.security,
    secrets: formats.secrets,
    options: overlayKafkaOptions(generated, settings.options),
  });
}

/** The table as one job writes it. Producers that share transaction ids abort each other's transactions. */
export function withTransactionPrefix(table: OtherTable, deployment: string): OtherTable {
  const { kind, options } = table;
  if (kind !== "KafkaSinkTable" || read(options, KAFKA_SINK.guarantee) !== "exactly-once") return table;
  const prefix = toOptions(DEFAULT_PAIR, [[KAFKA_SINK.transactionPrefix, `${deployment}/${options.topic}`]]);
  return { ...table, options: { ...options, ...prefix, ...options } };
}
