import { KAFKA_SINK } from "../../model/options/connector-keys";
import { read } from "../../model/options/options";
import type { Stack } from "../../model/stack";
import { formatDuration, HOUR, MINUTE } from "../../model/options/units";
import { notEvaluated, type Rule, type Verdicts } from "../engine/rule";
import { factFix, worded } from "../support/wording";
import { KAFKA_CONNECTORS, keysInCluster } from "./cluster";
import { peers, runTogether, scoped } from "../support/peers";
import { checkpointIntervalOf, distinct, isBatch, type Sink, sinksOf } from "../support/uses";
import { atOption, atUse, eachOf, lacking, nameOf } from "../support/verdicts";

/** The connector's default timeout is above the brokers' default limit. */
const DEFAULT_TIMEOUT = HOUR;
const DEFAULT_BROKER_LIMIT = 15 * MINUTE;

function isTransactional({ table }: Sink): boolean {
  return read(table.options, KAFKA_SINK.guarantee) === "exactly-once";
}

function prefixOf({ table }: Sink): string {
  return read(table.options, KAFKA_SINK.transactionPrefix) ?? "";
}

function prefixKeys(sink: Sink): string[] {
  return prefixOf(sink) ? keysInCluster(sink, [scoped(prefixOf(sink), sink.job)]) : [];
}

const sharingPrefix = peers({
  connectors: KAFKA_CONNECTORS,
  usesOf: (job) => sinksOf(job, "Kafka").filter(isTransactional),
  keysOf: prefixKeys,
  traitsOf: prefixOf,
});

function prefixFaults(sink: Sink, stack: Stack): Verdicts {
  const fix = "Set 'sink.transactional-id-prefix' to a name that no other INSERT on this Kafka cluster has.";
  if (!prefixOf(sink)) {
    const message = `The exactly-once sink ${nameOf(sink)} has no transactional prefix. The job would fail at start, or share its transaction ids with other jobs.`;
    return lacking(sink, message, fix);
  }
  const rival = sharingPrefix(prefixKeys(sink), sink.job, stack).find((other) => runTogether(sink, other));
  return (
    rival && {
      message: `${nameOf(sink)} shares the transactional prefix "${prefixOf(sink)}" with another INSERT, into ${nameOf(rival, sink.job)}. Each would abort the other's transactions, and lose their rows.`,
      fix,
      ...atOption(sink, KAFKA_SINK.transactionPrefix),
    }
  );
}

function timeoutOf({ table }: Sink): { timeout: number; described: string } {
  const stated = read(table.options, KAFKA_SINK.transactionTimeoutMs);
  const timeout = stated ?? DEFAULT_TIMEOUT;
  return { timeout, described: `${formatDuration(timeout)}${stated === undefined ? ", the connector's default" : ""}` };
}

function intervalFaults(sink: Sink): Verdicts {
  if (isBatch(sink.job, sink.insert)) return false;
  const interval = checkpointIntervalOf(sink);
  const commits = `${nameOf(sink)} commits its transactions at checkpoints`;
  const setInterval = worded(
    sink.job,
    'Set checkpoint.interval, for instance to "60 s".',
    "SET 'execution.checkpointing.interval' = '60s'.",
  );
  if (interval === undefined) {
    return {
      ...notEvaluated(`${commits}, and the script does not set the checkpoint interval.`, setInterval),
      ...atUse(sink),
    };
  }
  if (interval === 0) {
    return (
      !sink.insert.bounded && {
        message: `${commits}, and the job takes none. No row would ever be committed.`,
        fix: setInterval,
        ...atUse(sink),
      }
    );
  }
  const { timeout, described } = timeoutOf(sink);
  return (
    timeout <= interval && {
      message: `${commits}, every ${formatDuration(interval)}, and they time out after ${described}. Kafka would abort them, and their rows would be lost.`,
      fix: "Raise 'properties.transaction.timeout.ms' well above the checkpoint interval, so that it also covers a restart.",
      ...atOption(sink, KAFKA_SINK.transactionTimeoutMs),
    }
  );
}

function limitFaults(sink: Sink): Verdicts {
  const { timeout, described } = timeoutOf(sink);
  const limit = sink.table.facts.maxTransactionTimeout;
  if (timeout <= (limit ?? DEFAULT_BROKER_LIMIT)) return false;
  const timesOut = `The transactions of ${nameOf(sink)} time out after ${described}`;
  const lower = `Set 'properties.transaction.timeout.ms' = '${limit ?? DEFAULT_BROKER_LIMIT}'`;
  const verdict =
    limit === undefined
      ? notEvaluated(
          `${timesOut}. Brokers refuse more than ${formatDuration(DEFAULT_BROKER_LIMIT)} unless their transaction.max.timeout.ms was raised, and that is not known.`,
          `${lower}. Or, if the brokers allow more, declare their limit. ${factFix(sink.table, "maxTransactionTimeout", '"1 h"')}`,
        )
      : {
          message: `${timesOut}, and the brokers allow ${formatDuration(limit)}. They would refuse the producer as the job starts.`,
          fix: `${lower}, or raise the brokers' transaction.max.timeout.ms.`,
        };
  return { ...verdict, ...atOption(sink, KAFKA_SINK.transactionTimeoutMs) };
}

const NAMING = "sink.transaction-naming-strategy";

function namingFaults(sink: Sink): Verdicts {
  return (
    sink.job.file === undefined &&
    sink.table.options[NAMING]?.toUpperCase() === "POOLING" && {
      message: `${nameOf(sink)} reuses its transaction ids, so a restored job could not tell a lost transaction from a committed one.`,
      fix: `Remove the option ${NAMING}.`,
      ...atUse(sink),
    }
  );
}

export const TRANSACTION_RULES: readonly Rule[] = [
  {
    id: "kafka/exactly-once",
    level: "locked",
    summary:
      "An exactly-once sink has a transactional prefix of its own, and a timeout above the checkpoint interval and within the brokers' limit.",
    reason:
      "Producers that share transaction ids abort each other's transactions. A transaction that times out before its checkpoint loses its rows, and brokers refuse too long a timeout.",
    fix: "Give each INSERT its own sink.transactional-id-prefix, and set properties.transaction.timeout.ms between the checkpoint interval and the brokers' transaction.max.timeout.ms.",
    job: (job, stack) =>
      eachOf(
        distinct(sinksOf(job, "Kafka")),
        (sink) =>
          isTransactional(sink) &&
          [(each: Sink) => prefixFaults(each, stack), intervalFaults, limitFaults, namingFaults].map((check) =>
            eachOf([sink], check),
          ),
      ),
  },
];
