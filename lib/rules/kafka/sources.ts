import { sentenceOf } from "../../model/arguments/declared";
import { HUDI } from "../../model/hudi/keys";
import { KAFKA } from "../../model/kafka/keys";
import { isBounded, type KafkaTable, topicsOf } from "../../model/kafka/source";
import { FLINK } from "../../model/options/flink-keys";
import { read, textOf } from "../../model/options/options";
import { readWord } from "../../model/options/words";
import { hasKafkaConnector } from "../../model/script/script-table";
import { readsOf, templatesOf, writesOf } from "../../model/script/table-uses";
import type { TableDefinition } from "../../model/tables/table";
import { type Job, knownParallelism } from "../../model/workloads/job";
import { perJob } from "../../model/workloads/per-job";
import { fewestSubtasks, suits } from "../../model/workloads/traffic";
import { isForDevelopment } from "../../model/platform/platform";
import { analyse } from "../../sql/analysis";
import { notEvaluated, type Rule, type Verdicts } from "../engine/rule";
import { callsRateLimiter } from "../support/rate-limiter";
import { factFix, notSet, worded } from "../support/wording";

const STARTUP = KAFKA.startup.spellings[0];

function startupFaults(source: KafkaTable): Verdicts {
  const { options } = source;
  // An upsert topic is always read from its start.
  if (options.connector === "upsert-kafka") return false;
  if (textOf(options, KAFKA.startup) === undefined) {
    return {
      message:
        "The source has no startup mode, so it starts from its consumer group's offsets. Where there are none, it fails or follows auto.offset.reset.",
      fix: worded(
        source,
        'Set startFrom, for instance to "earliest".',
        `Set '${STARTUP}', for instance to 'earliest-offset'.`,
      ),
    };
  }
  switch (read(options, KAFKA.startup)) {
    case "group-offsets":
      return (
        (read(options, KAFKA.offsetReset) ?? textOf(options, KAFKA.offsetReset)) === undefined && {
          message:
            "The source starts from its group's offsets, and does not say what to do where there are none. The job would fail on such a partition.",
          fix: worded(
            source,
            'Set offsetReset, for instance to "earliest".',
            "Set 'properties.auto.offset.reset', for instance to 'earliest'.",
          ),
          option: STARTUP,
        }
      );
    case "timestamp":
      return (
        textOf(options, KAFKA.startTimestamp) === undefined && {
          message: "scan.startup.mode is timestamp, but no timestamp is set.",
          fix: worded(source, "Use startFrom: { timestamp }.", "Set 'scan.startup.timestamp-millis'."),
          option: STARTUP,
        }
      );
    case "specific-offsets":
      return offsetFaults(source);
    default:
      return false;
  }
}

function offsetFaults(source: KafkaTable): Verdicts {
  const given = (readWord(source.options, KAFKA.startOffsets) ?? "").split(";").filter(Boolean).length;
  const needed = source.partitions ?? 1;
  return [
    given < needed && {
      message: `The source starts from given offsets, and has them for ${given} of ${source.partitions ?? "its"} partitions. The others would start wherever the group left off.`,
      fix: `Give every partition in ${worded(source, "startFrom: { offsets }", "'scan.startup.specific-offsets'")}.`,
      option: STARTUP,
    },
    topicsOf(source).length !== 1 && {
      message: "The connector takes start offsets for a single topic only.",
      fix: `Name one topic, or use another ${worded(source, "startFrom", `'${STARTUP}'`)}.`,
      option: STARTUP,
    },
  ];
}

function topicFaults(table: TableDefinition): Verdicts {
  const hasTopic = topicsOf(table).length > 0;
  return (
    hasTopic === Boolean(read(table.options, KAFKA.topicPattern)) && {
      message: `The table has ${hasTopic ? "both a topic and" : "neither a topic nor"} a topic pattern, and the job would fail at start.`,
      fix: table.origin ? "Set either 'topic' or 'topic-pattern'." : "Set either topic or topicPattern.",
      option: "topic-pattern",
    }
  );
}

/** The tables that a statement reads, writes or names after LIKE. */
const namedTables = perJob(({ script, definitions }) => {
  const uses = [...readsOf(script, definitions), ...writesOf(script, definitions)];
  return new Set([...uses.map(({ table }) => table), ...templatesOf(script, definitions)]);
});

const UNLIMITED = "The source has no rate limit, so a backlog arrives at once and can stall checkpoints.";

/** The connector has no limit of its own. A function can hold rows back, and so can a Hudi sink, by back pressure. */
function unlimitedReads(job: Job): Verdicts {
  if (job.sources.length === 0 || callsRateLimiter(job)) return false;
  const unlimited = analyse(job)
    .inserts.filter(({ target }) => !((read(target.table?.options ?? {}, HUDI.writeRateLimit) ?? 0) > 0))
    .flatMap(({ reads }) => reads.flatMap(({ table }) => table ?? []))
    .filter((table) => hasKafkaConnector(table) && !isBounded(table));
  return unlimited.map(({ tableName }) => ({
    message: UNLIMITED.replace("source", () => `source ${tableName}`),
    fix: "Set 'write.rate.limit' on the Hudi sink to the rows a second that the job was tested at, or pass the rows through a rate-limit function.",
    table: tableName,
  }));
}

function parallelismFaults(job: Job): Verdicts {
  const { sources } = job;
  const parallelism = knownParallelism(job);
  const largest = Math.max(0, ...sources.map(({ partitions }) => partitions ?? 0));
  const unstated = sources.find(({ partitions }) => partitions === undefined);
  if (sources.length === 0 || isForDevelopment(job.platform)) return false;
  if (unstated && (parallelism ?? Infinity) >= largest) {
    const fix = worded(job, "Set partitions on that source.", factFix(unstated, "partitions", "12"));
    return notEvaluated(`${sentenceOf(unstated)} does not say how many partitions it reads.`, fix);
  }
  if (parallelism === undefined) return notSet(job, FLINK.parallelism, String(largest));
  return (
    !suits(parallelism, job) && {
      message: `The parallelism is ${parallelism} for ${largest} partitions, so ${parallelism > largest ? "some subtasks read nothing" : "a subtask reads several"}.`,
      fix: worded(
        job,
        `Set parallelism to ${fewestSubtasks(job)}, or leave it out.`,
        `SET 'parallelism.default' = '${largest}';`,
      ),
      option: "parallelism.default",
    }
  );
}

const PLAUSIBLE_TIMES = [Date.UTC(2000, 0), Date.UTC(2100, 0)] as const;

export const KAFKA_SOURCE_RULES: readonly Rule[] = [
  {
    id: "kafka/group-id",
    level: "error",
    summary: "A source has a consumer group.",
    reason:
      "Without committed offsets nobody can watch the job's lag, and nothing says where to resume if its state is lost.",
    fix: "Give each source a consumer group.",
    source: (source) =>
      !read(source.options, KAFKA.groupId) && {
        message:
          "The source has no consumer group, so it commits no offsets: its lag cannot be watched, and nothing says where to resume if its state is lost.",
        fix: worded(source, "Set groupId.", "Set 'properties.group.id'."),
      },
  },
  {
    id: "kafka/topic-or-pattern",
    level: "locked",
    summary: "A source has exactly one of a topic and a topic pattern.",
    reason: "The connector refuses a table with both, or with neither.",
    fix: "Give either a topic or a topic pattern.",
    source: topicFaults,
    created: (table, job) =>
      job.scripted && hasKafkaConnector(table) && !namedTables(job).has(table) && topicFaults(table),
  },
  {
    id: "kafka/startup",
    level: "error",
    summary: "The start position is explicit and complete.",
    reason:
      "A first start, or one after lost state, otherwise fails, skips the topic's history or reads all of it again.",
    fix: "Set the startup mode, with its timestamp, its offsets or auto.offset.reset.",
    source: startupFaults,
  },
  {
    id: "kafka/startup-timestamp",
    level: "warn",
    summary: "The start timestamp, read as milliseconds, is between 2000 and 2099.",
    reason: "A time in seconds falls in 1970 and reads the whole topic. One in microseconds skips all of it.",
    fix: "Give the start time in milliseconds since 1970.",
    source(source) {
      const { options } = source;
      const time = read(options, KAFKA.startup) === "timestamp" ? read(options, KAFKA.startTimestamp) : undefined;
      if (time === undefined || (time >= PLAUSIBLE_TIMES[0] && time < PLAUSIBLE_TIMES[1])) return false;
      const early = time < PLAUSIBLE_TIMES[0];
      return {
        message: `The start time ${time} is read as milliseconds since 1970, and so falls ${early ? `in ${new Date(time).getUTCFullYear()}: the job would read the whole topic` : "after 2099: the job would skip the whole topic"}.`,
        fix: worded(
          source,
          'Give startFrom.timestamp as an ISO time, such as "2026-01-31T00:00:00Z".',
          "Give 'scan.startup.timestamp-millis' in milliseconds, which has 13 digits.",
        ),
        option: KAFKA.startTimestamp.spellings[0],
      };
    },
  },
  {
    id: "kafka/rate-limit",
    level: "warn",
    summary: "A source is rate-limited.",
    reason: "After an outage the whole backlog arrives at once, fills the writers' memory and stalls checkpoints.",
    fix: "Limit each source to the rate that the job was tested at. In a script, write.rate.limit on the Hudi sink does that too.",
    source: ({ rateLimit, file }) =>
      file === undefined &&
      rateLimit === undefined && {
        message: UNLIMITED,
        fix: "Set rateLimit to the rows a second that the job was tested at.",
      },
    job: (job) => job.scripted && unlimitedReads(job),
  },
  {
    id: "kafka/parallelism",
    level: "warn",
    summary:
      "A job's parallelism equals its largest partition count, or divides it where its sources' rate limits leave each subtask at most 1,000 rows a second.",
    reason: "A subtask without a partition idles and holds back watermarks. One with several falls behind the others.",
    fix: "Set the parallelism to the largest partition count among the sources.",
    job: parallelismFaults,
  },
];
