import { DORIS } from "../../model/options/connector-keys";
import { read, textOf } from "../../model/options/options";
import { formatDuration, SECOND } from "../../model/options/units";
import { isUnknown } from "../../model/arguments/unknown";
import { notEvaluated, type Rule, type Verdicts } from "../engine/rule";
import { worded } from "../support/wording";
import { loadsInBatches } from "../support/checkpointed-sinks";
import { checkpointIntervalOf, distinct, isBatch, type Sink, sinksOf, tablesOf, type Use } from "../support/uses";
import { atOption, atUse, eachOf, nameOf } from "../support/verdicts";

const SHORTEST_GAP = 30 * SECOND;
const HARM = "Each load makes new small files, faster than Doris compacts them.";

function intervalFaults(sink: Sink): Verdicts {
  if (isBatch(sink.job, sink.insert)) return false;
  if (loadsInBatches(sink)) {
    const interval = read(sink.table.options, DORIS.flushInterval) ?? 10 * SECOND;
    return (
      interval <= SHORTEST_GAP && {
        message: `${nameOf(sink)} is loaded every ${formatDuration(interval)}. ${HARM}`,
        fix: "Set 'sink.buffer-flush.interval' = '60s'.",
        ...atOption(sink, DORIS.flushInterval),
      }
    );
  }
  const interval = checkpointIntervalOf(sink);
  const fix = worded(sink.job, 'Set checkpoint.interval to "60 s".', "SET 'execution.checkpointing.interval' = '60s'.");
  if (interval === undefined) {
    return {
      ...notEvaluated(
        `${nameOf(sink)} is loaded at each checkpoint, and the script does not set the checkpoint interval.`,
        fix,
      ),
      ...atUse(sink),
    };
  }
  // An interval of 0 means no checkpoints, which job/checkpointing reports.
  return (
    interval > 0 &&
    interval <= SHORTEST_GAP && {
      message: `${nameOf(sink)} is loaded at each checkpoint, every ${formatDuration(interval)}. ${HARM}`,
      fix,
      ...atUse(sink),
    }
  );
}

function nameFaults(use: Use): Verdicts {
  const identifier = textOf(use.table.options, DORIS.table);
  if (identifier === undefined) return false;
  const place = atOption(use, DORIS.table);
  if (isUnknown(identifier)) {
    return {
      ...notEvaluated(
        `The Doris name of ${nameOf(use)} holds a placeholder.`,
        "Write 'table.identifier' without placeholders.",
      ),
      ...place,
    };
  }
  const [table, database] = identifier.replaceAll("`", "").split(".").reverse();
  const limits = [
    ["database", database, 62],
    ["table", table, 64],
  ] as const;
  return limits.map(([what, name = "", limit]) => {
    const [bytes, subject] = [Buffer.byteLength(name), `The Doris ${what} ${JSON.stringify(name)} of ${nameOf(use)}`];
    return [
      !/^[a-z\d_]*$/.test(name) && {
        message: `${subject} is not all lower case, digits and _. Doris names are case-sensitive, so a query that spells it otherwise does not find it.`,
        fix: `Name the ${what} in lower case, with _ between words.`,
        ...place,
      },
      bytes > limit && {
        message: `${subject} is ${bytes} bytes long, and Doris may refuse more than ${limit}.`,
        fix: `Shorten the name to ${limit} bytes.`,
        ...place,
      },
    ];
  });
}

export const DORIS_RULES: readonly Rule[] = [
  {
    id: "doris/checkpoint-interval",
    level: "warn",
    summary: "More than 30 s pass between loads into Doris.",
    reason:
      "The connector loads at each checkpoint, and frequent loads make small files faster than Doris compacts them.",
    fix: "Take a checkpoint every 60 s. In the connector's batch mode, set sink.buffer-flush.interval to that.",
    job: (job) => eachOf(distinct(sinksOf(job, "Doris")), intervalFaults),
  },
  {
    id: "doris/names",
    level: "warn",
    summary: "Doris names are lower case, of at most 62 bytes for a database and 64 for a table.",
    reason: "These names are case-sensitive in Doris, and limited in length.",
    fix: "Rename the database or table in lower case, with _ between words.",
    job: (job) => tablesOf(job, "Doris").map(nameFaults),
  },
];
