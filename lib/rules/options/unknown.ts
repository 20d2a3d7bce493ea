import { isUnknown, withPlaceholders } from "../../model/arguments/unknown";
import { VERSION_PAIRS } from "../../model/versions/releases";
import { BY_NAME } from "../../model/hudi/keys";
import { SINK_SETTINGS } from "../../sql/emit/declarations";
import { didYouMean } from "../../util/suggest";
import { FILL_IN, notEvaluated, type Rule, type Verdict } from "../engine/rule";
import { foreignKey, HIVE_READER_KEY, sparkKey } from "./foreign-keys";
import { type Check, type Context, hintsOf, onEveryOption, placeOfKey } from "./stated";
import { declaredIn, emitted, spellingsIn, type Vocabulary, vocabularyOf } from "./vocabulary";
import { isUpkeepKey } from "../../model/hudi/upkeep";

function isOwnKey(key: string): boolean {
  return [SINK_SETTINGS, BY_NAME].includes(key) || isUpkeepKey(key);
}

const OPERATOR_KEY = /^(kubernetes\.operator|job\.autoscaler)\./;

/** Where the same key does exist: it then needs to move, and not to be respelled. */
function elsewhere(key: string, context: Context, own: Vocabulary): Pick<Verdict, "message" | "fix"> | undefined {
  const place = placeOfKey(key, context);
  const has = (other: Context): Vocabulary | undefined => {
    const vocabulary = vocabularyOf(other);
    return vocabulary && declaredIn(vocabulary, key) ? vocabulary : undefined;
  };

  const pair = VERSION_PAIRS.find(
    (versions) => versions.flink !== context.versions.flink && has({ ...context, versions }),
  );
  if (pair) {
    const here = own.catalogue.rivals(pair, key).find((name) => declaredIn(own, name));
    return {
      message: `It belongs to another version pair, Flink ${pair.flink} with Hudi ${pair.hudi}.`,
      fix: here ? `Write ${place} as ${here}.` : `Remove ${place}, or use that pair.`,
    };
  }

  const isSetting = context.connector === undefined;
  if (!isSetting && has({ ...context, connector: undefined })) {
    const home = context.argument ? "the job's flinkConfiguration" : "a SET statement";
    return { message: "It is a setting of the job, not an option of a table.", fix: `Move ${place} to ${home}.` };
  }
  const others = isSetting ? ["hudi", "kafka"] : context.connector.endsWith("kafka") ? ["kafka", "upsert-kafka"] : [];
  const connector = others.find((name) => has({ ...context, connector: name }));
  if (!connector) return undefined;
  const fix = isSetting ? `Move ${place} to the table's options.` : `Remove ${place}.`;
  return { message: `It is an option of the ${connector} connector.`, fix };
}

/** `format` and `value.format` each give the format's options another prefix. */
function underItsFormat(key: string, vocabulary: Vocabulary): string {
  const bare = key.replace(/^((key|value)\.)?[^.]+\./, "");
  const [prefix] =
    vocabulary.parts.find(([name, section]) => name !== "" && section.find(bare) && !name.startsWith("key.")) ?? [];
  return prefix ? ` With this table's format it is ${JSON.stringify(prefix + bare)}.` : "";
}

export const unknownKey: Check = ({ key }, context) => {
  const place = placeOfKey(key, context);
  const foreign = foreignKey(key, context.connector);
  if (foreign) return { message: `${key} ${foreign.what}. ${foreign.instead}`, fix: `Replace or remove ${place}.` };

  const vocabulary = vocabularyOf(context);
  if (!vocabulary || declaredIn(vocabulary, emitted(key, context, vocabulary)) || vocabulary.isOpen(key)) return;
  if (isUnknown(withPlaceholders(key))) return notEvaluated(`The key ${key} has a placeholder.`, FILL_IN);
  // These keys exist, for Spark or Hive. options/no-effect reports them.
  if (context.connector === "hudi" && (sparkKey(key) || HIVE_READER_KEY.test(key))) return;
  // The library adds these keys to the SQL that it renders, and that SQL must pass `flink-hudi check`.
  if (context.connector === "hudi" && isOwnKey(key) && !context.argument) return;

  if (context.connector === undefined && OPERATOR_KEY.test(key)) {
    // The operator's release is not known, so a key that is not a typo of a known one may be from a later release.
    const slip = didYouMean(key, spellingsIn(vocabulary), 2);
    if (slip)
      return { message: `The operator has no ${key}. ${vocabulary.otherwise}${slip}`, fix: `Correct ${place}.` };
    return notEvaluated(
      `Operator 1.7 has no ${key}; a later one may.`,
      `Compare ${place} with your operator's manual.`,
    );
  }

  const lacks = `${vocabulary.name} has no ${context.connector === undefined ? "setting" : "option"} ${key}. ${vocabulary.otherwise}`;
  const moved = elsewhere(key, context, vocabulary);
  if (moved) return { message: `${lacks} ${moved.message}`, fix: moved.fix };
  const hint = underItsFormat(key, vocabulary) || didYouMean(key, spellingsIn(vocabulary));
  return { message: lacks + hint, fix: `Correct or remove ${place}.` };
};

const unknownKeys = onEveryOption(unknownKey);

export const UNKNOWN_OPTION_RULES: readonly Rule[] = [
  {
    id: "options/unknown",
    level: "error",
    summary: "Every Flink, Hudi and Kafka option exists in the version in use.",
    reason:
      "Flink and Hudi ignore a key that they do not know, so a misspelled or vendor-only one leaves the default in force. The Kafka connector refuses it when the job is planned.",
    fix: "Write the key that the message suggests. Keys that are passed on, such as `properties.*`, `hadoop.*`, `s3.*` and `metrics.reporter.*`, are not checked.",
    ...unknownKeys,
    job: (job, stack) => [
      unknownKeys.job?.(job, stack),
      hintsOf(job).map(
        ([{ name, start }]) =>
          name === "DISTRIBUTEBY" && {
            message:
              "The DISTRIBUTEBY hint exists only in a vendor's fork. A Kafka sink with key.fields and key.format, or an upsert-kafka one, sends the rows of one key to one partition.",
            fix: "Remove the hint, and give the sink a key.",
            at: start,
          },
      ),
    ],
  },
];
