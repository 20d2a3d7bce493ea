import { KAFKA } from "../../model/kafka/keys";
import { read } from "../../model/options/options";
import type { Use } from "../support/uses";

export const KAFKA_CONNECTORS = ["kafka", "upsert-kafka"];

/** Lookup keys, one for each broker and name. Two tables count as being on one cluster if they list any broker in common. */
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
