import { isUnknown } from "../../model/arguments/unknown";
import { HUDI, HUDI_CATALOGUE, supersededBy } from "../../model/hudi/keys";
import { KAFKA } from "../../model/kafka/keys";
import { FLINK } from "../../model/options/flink-keys";
import { type Key, read, textOf } from "../../model/options/options";
import { hudiValue } from "../../model/versions/engine-keys";
import { hudiOptions } from "../../model/versions/engine-options";
import type { Rule } from "../engine/rule";
import { HIVE_READER_KEY, sparkKey } from "./foreign-keys";
import { type Check, type Context, type Entry, onEveryOption, placeOfKey } from "./stated";
import { declaredIn, type Vocabulary, vocabularyOf } from "./vocabulary";

/** Why a key does nothing, and what to write for it, if anything. */
type Idle = readonly [why: string, instead?: string] | false | undefined;

function shadowed({ key, value }: Entry, context: Context, vocabulary: Vocabulary): Idle {
  const { versions, written, respelled } = context;
  const { catalogue } = vocabulary;
  // A spelling that this release does not know overrides nothing, unless the library rewrites it to one that it does.
  const counts = (name: string): boolean =>
    Object.hasOwn(written, name) && (respelled || !!declaredIn(vocabulary, name));
  const winner = counts(key) ? catalogue.rivals(versions, key).find(counts) : undefined;
  if (winner === undefined || written[winner] === value) return false;
  if (winner === key) return ["it is written again further down, and the last value counts"];
  const hides = catalogue.rivals(versions, winner).includes(key);
  return hides && ["the same option is also set under another name, to another value", winner];
}

function outdatedProperty(key: string, { versions, respelled }: Context): Idle {
  const present = respelled && HUDI_CATALOGUE.find(key) ? undefined : supersededBy(versions, key);
  if (present === undefined) return false;
  const why = `the connector always fills in its newer name, ${present}, and Hudi then never reads the old one`;
  return [why, hudiOptions(versions).find(present)?.key ?? present];
}

function ofSpark(key: string): Idle {
  if (HIVE_READER_KEY.test(key)) return ["only Hive's reader takes it, from its own session", "read.start-commit"];
  const spark = sparkKey(key);
  return spark && ["only Spark reads it", spark.flink];
}

const STATE_INDEX_KEYS = /^(index\.(state\.ttl|global\.enabled|partition\.regex)|write\.index_bootstrap\.tasks)$/;

function ofOtherTables({ key: spelling, value }: Entry, { versions, effective, complete }: Context): Idle {
  const key = hudiOptions(versions).find(spelling)?.key ?? spelling;
  const valueOf = <T>(wanted: Key<T>): T | undefined => {
    const text = textOf(effective, wanted);
    return (text === undefined ? complete : !isUnknown(text)) ? hudiValue(effective, wanted, versions) : undefined;
  };
  const isOtherThan = <T>(wanted: Key<T>, ...values: T[]): boolean => ![undefined, ...values].includes(valueOf(wanted));
  const index = valueOf(HUDI.indexType)?.toUpperCase();

  if (key.startsWith("compaction.") && valueOf(HUDI.tableType) === "COPY_ON_WRITE") {
    return ["a COPY_ON_WRITE table has no logs to compact"];
  }
  if (key === "write.insert.cluster") {
    const idle = isOtherThan(HUDI.tableType, "COPY_ON_WRITE") || isOtherThan(HUDI.operation, "insert");
    return idle && ["it needs a COPY_ON_WRITE table with write.operation = insert"];
  }
  if (key === "compaction.delta_seconds" && valueOf(HUDI.planTrigger)?.startsWith("num_commits")) {
    return ["compaction.trigger.strategy counts only commits"];
  }
  if (key === "clean.retain_hours" && isOtherThan(HUDI.cleanPolicy, "KEEP_LATEST_BY_HOURS")) {
    return ["it needs clean.policy = KEEP_LATEST_BY_HOURS"];
  }
  if (key === "clean.retain_file_versions" && isOtherThan(HUDI.cleanPolicy, "KEEP_LATEST_FILE_VERSIONS")) {
    return ["it needs clean.policy = KEEP_LATEST_FILE_VERSIONS"];
  }
  if (index === undefined) return false;
  if (index !== "BUCKET") {
    return (
      /^hoodie\.(bucket\.index|index\.bucket)\./.test(key) && [
        `it belongs to the bucket index, and index.type is ${index}`,
      ]
    );
  }
  // Consistent hashing does use bucket-assign tasks. index.bootstrap.enabled = true is reported by hudi/state-index-bootstrap.
  const idle =
    STATE_INDEX_KEYS.test(key) ||
    (key === "write.bucket_assign.tasks" && effective["hoodie.index.bucket.engine"] !== "CONSISTENT_HASHING") ||
    (key === "index.bootstrap.enabled" && HUDI.indexBootstrap.type.read(value) === false);
  return idle && ["it belongs to the state index, and index.type is BUCKET"];
}

/** A script's table may be clustered by a job that it does not show. */
function unattended({ key, value }: Entry, { effective, complete, argument }: Context): Idle {
  if (key.startsWith("hoodie.partition.ttl.") && complete) {
    return (
      !/^true$/i.test(effective["hoodie.partition.ttl.inline"] ?? "") && [
        "nothing drops partitions unless hoodie.partition.ttl.inline is on",
      ]
    );
  }
  return (
    key === HUDI.schedulesClustering.spellings[0] &&
    /^true$/i.test(value) &&
    complete &&
    !/^(?!false$)./i.test(textOf(effective, HUDI.executesClustering) ?? "") && [
      `clustering.async.enabled is off, and ${argument ? "a CompactionCronJob executes only the clustering that it has planned itself" : "no job here executes clustering"}, so the plans only pile up`,
    ]
  );
}

function ofKafka(key: string, { effective, complete, connector }: Context): Idle {
  if (key === "properties.kerberos.domain.name") {
    return [
      "only a vendor's Kafka client reads it. Apache's takes the broker's principal from its host name",
      "properties.sasl.kerberos.service.name",
    ];
  }
  const [, side, detail] = /^scan\.(startup|bounded)\.(timestamp|specific-offsets)(-millis)?$/.exec(key) ?? [];
  if (!side || (side === "startup" && connector !== "kafka")) return false;
  const mode = side === "startup" ? KAFKA.startup : KAFKA.bounded;
  const text = textOf(effective, mode);
  const idle = text === undefined ? complete : ![undefined, detail].includes(mode.type.read(text));
  return idle && [`it needs ${mode.spellings[0]} = ${detail}`];
}

function ofSettings(key: string, { effective, complete }: Context): Idle {
  if (key.startsWith("web.backpressure."))
    return ["Flink measures back pressure without sampling, and no longer reads it"];
  if (key.startsWith("yarn.")) return complete && ["the job runs on Kubernetes"];
  const backend = read(effective, FLINK.stateBackend);
  return (
    key.startsWith("state.backend.rocksdb.") &&
    /^(hashmap|filesystem|jobmanager)$/i.test(backend ?? "") && [`the state backend is ${backend}`]
  );
}

function idleness(entry: Entry, context: Context, vocabulary: Vocabulary): Idle {
  const { key } = entry;
  if (context.connector === undefined) return declaredIn(vocabulary, key) && ofSettings(key, context);
  if (context.connector !== "hudi") return ofKafka(key, context);
  return (
    ofSpark(key) ||
    outdatedProperty(key, context) ||
    (declaredIn(vocabulary, key) && (ofOtherTables(entry, context) || unattended(entry, context)))
  );
}

const idleKey: Check = (entry, context) => {
  const vocabulary = vocabularyOf(context);
  const idle = vocabulary && (shadowed(entry, context, vocabulary) || idleness(entry, context, vocabulary));
  if (!idle) return undefined;
  const [why, instead] = idle;
  const place = placeOfKey(entry.key, context);
  return {
    message: `${entry.key} has no effect: ${why}.${instead ? ` The option that takes effect is ${instead}.` : ""}`,
    fix: instead ? `Remove ${place}, and use ${instead}.` : `Remove ${place}.`,
  };
};

export const NO_EFFECT_RULES: readonly Rule[] = [
  {
    id: "options/no-effect",
    level: "warn",
    summary:
      "No option is ignored because it is Spark's, is overridden under another name, or is for another kind of table.",
    reason: "The key exists, so nothing complains, and readers of the code believe that it is in force.",
    fix: "Remove the key, or write the one that the message names.",
    ...onEveryOption(idleKey),
  },
];
