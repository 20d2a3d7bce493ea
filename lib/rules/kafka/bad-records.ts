/** What becomes of a record that a source cannot read. */
import { KAFKA } from "../../model/kafka/keys";
import { type KafkaTable, topicsOf } from "../../model/kafka/source";
import { read } from "../../model/options/options";
import type { Rule, Verdicts } from "../engine/rule";
import { worded } from "../support/wording";

function ignoredErrors(source: KafkaTable): Verdicts {
  return Object.entries(source.options)
    .filter(([key, value]) => key.endsWith(".ignore-parse-errors") && value.toLowerCase() === "true")
    .map(([option]) => ({
      message: `${option} is on, which drops a record that does not parse and makes a field that does not parse NULL, with no trace.`,
      fix: worded(source, 'Remove the option, and set badRecords: "skip".', `Remove '${option}'.`),
      level: source.file === undefined ? undefined : "warn",
      option,
    }));
}

/** Undefined for a pattern that only Java can read. */
function readsTopic(source: KafkaTable, topic: string): boolean | undefined {
  const pattern = read(source.options, KAFKA.topicPattern);
  try {
    return pattern === undefined ? topicsOf(source).includes(topic) : new RegExp(`^(?:${pattern})$`, "u").test(topic);
  } catch {
    return undefined;
  }
}

function misnamedTopics(source: KafkaTable): Verdicts {
  const { deadLetterTopic, skipRecords = [] } = source;
  return [
    deadLetterTopic !== undefined &&
      readsTopic(source, deadLetterTopic) === true && {
        message: `The source reads its own dead-letter topic ${deadLetterTopic}, so it would skip and write each bad record for ever.`,
        fix: "Set deadLetterTopic to a topic that the source does not read.",
      },
    skipRecords
      .filter(({ topic }) => readsTopic(source, topic) === false)
      .map(({ topic }) => ({
        message: `skipRecords names the topic ${topic}, which the source does not read.`,
        fix: "Copy the skipRecords entry from the job's error message, or remove it.",
      })),
  ];
}

export const BAD_RECORD_RULES: readonly Rule[] = [
  {
    id: "kafka/bad-records",
    level: "locked",
    summary:
      "A source has ignore-parse-errors off (a script only warns), lists only its own topics in `skipRecords`, and does not read its `deadLetterTopic`.",
    reason: "ignore-parse-errors loses records and values without a count or a log line.",
    fix: 'Use badRecords: "skip" with a deadLetterTopic, or skipRecords.',
    source: (source) => [ignoredErrors(source), misnamedTopics(source)],
    job: (job) => !job.scripted && job.hintedSources.map(ignoredErrors),
  },
];
