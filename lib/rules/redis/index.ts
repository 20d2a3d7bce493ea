import { REDIS } from "../../model/options/connector-keys";
import { read, textOf } from "../../model/options/options";
import { isUnknown } from "../../model/arguments/unknown";
import type { Rule, Verdicts } from "../engine/rule";
import { tablesOf, type Use, writableOf } from "../support/uses";
import { atOption, eachOf, lacking, nameOf } from "../support/verdicts";

const MAX_BATCH_ROWS = 30_000;

function addressFaults(use: Use): Verdicts {
  const { options } = use.table;
  if (textOf(options, REDIS.nodes)?.trim()) return false;
  const missing = [REDIS.host, REDIS.port]
    .filter((key) => !textOf(options, key)?.trim())
    .map(({ spellings }) => spellings[0]);
  return (
    missing.length > 0 &&
    lacking(
      use,
      `${nameOf(use)} has no ${missing.join(" and no ")}, so the job cannot reach Redis.`,
      `Set '${missing.join("' and '")}'.`,
    )
  );
}

function ttlFaults(use: Use): Verdicts {
  const { options } = use.table;
  const stated = textOf(options, REDIS.ttlMode);
  if (stated === undefined || isUnknown(stated)) return false;
  const [mode, ttl] = [read(options, REDIS.ttlMode), textOf(options, REDIS.ttl)?.trim()];
  if (mode === undefined) {
    return {
      message: `key-ttl-mode of ${nameOf(use)} is ${JSON.stringify(stated)}, which the connector does not know.`,
      fix: `Set it to ${REDIS.ttlMode.type.help}.`,
      ...atOption(use, REDIS.ttlMode),
    };
  }
  if (mode === "no-ttl") return false;
  if (!ttl) {
    const message = `key-ttl-mode of ${nameOf(use)} is ${mode}, but key-ttl is not set.`;
    return { ...lacking(use, message, "Set 'key-ttl', without a unit."), ...atOption(use, REDIS.ttlMode) };
  }
  return (
    mode !== "expire-at-date" &&
    !/^\d+$/.test(ttl) &&
    !isUnknown(ttl) && {
      message: `key-ttl of ${nameOf(use)} is ${JSON.stringify(ttl)}, and ${mode} takes a plain number of milliseconds.`,
      fix: "Write 'key-ttl' in milliseconds, without a unit.",
      ...atOption(use, REDIS.ttl),
    }
  );
}

export const REDIS_RULES: readonly Rule[] = [
  {
    id: "redis/options",
    level: "error",
    summary: "A Redis table has a host and a port, and a TTL for its TTL mode.",
    reason: "Without them the job cannot reach Redis, or cannot tell when keys expire.",
    fix: "Set host and port, or a list of nodes. With a key-ttl-mode other than no-ttl, set key-ttl, without a unit.",
    job: (job) => tablesOf(job, "Redis").map((use) => [addressFaults(use), ttlFaults(use)]),
  },
  {
    id: "redis/batch",
    level: "warn",
    summary: "Redis is written at most 30,000 rows at a time.",
    reason: "A larger batch holds its rows back for longer, and blocks Redis's other clients while it is written.",
    fix: "Lower sink.batch.max-size.",
    job: (job) =>
      eachOf(writableOf(job, "Redis"), (use) => {
        const rows = read(use.table.options, REDIS.batchRows) ?? 0;
        return (
          rows > MAX_BATCH_ROWS && {
            message: `${nameOf(use)} is written ${rows} rows at a time, which holds rows back, and blocks Redis's other clients.`,
            fix: `Set 'sink.batch.max-size' to ${MAX_BATCH_ROWS} or less.`,
            ...atOption(use, REDIS.batchRows),
          }
        );
      }),
  },
];
