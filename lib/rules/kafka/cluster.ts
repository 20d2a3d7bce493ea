import { KAFKA } from "../../model/kafka/keys";
import { read } from "../../model/options/options";
import type { Use } from "../support/uses";

export const KAFKA_CONNECTORS = ["kafka", "upsert-kafka"];

/** A key for each name on each broker, so that two tables meet wherever their lists of brokers do. */
export function keysInCluster({ table }: Use, names: readonly string[]): string[] {
  const brokers = (read(table.options, KAFKA.bootstrapServers) ?? "").split(",");
  return brokers.flatMap((broker) =>
    names.map(
      (name) =>
        `${broker
          .trim()
          .replace(/^\w+:\/\//, "")
          .toLowerCase()}\n${name}`,
    ),
  );
}
