import { credentialKeys } from "../../model/script/credentials";
import { type EngineOption, hudiOptions } from "../../model/versions/engine-options";
import { typeOf, WORDED } from "../../model/options/option-types";
import { NAMES, STRING } from "../../model/options/options";
import { isUnknown } from "../../model/arguments/unknown";
import { declaredIn, emitted, vocabularyOf } from "./lookup";
import { idleKey } from "./no-effect";
import { type Check, type Entry, hintsOf, onEveryOption, placeOfKey } from "./stated";
import { unknownKey } from "./unknown";
import { notEvaluated, notKnownYet, type Rule } from "../engine/rule";

/** A mistyped number or word is repeated. A list, a map or a longer text may hold a credential, and is not. */
function shown({ key, value }: Entry, option: EngineOption | undefined): string {
  const plain = /^[\w .,*/+%-]{0,32}$/.test(value) && !/map|\[/.test(option?.type ?? "");
  return plain && credentialKeys({ [key]: value }).length === 0
    ? `is ${JSON.stringify(value)}, which`
    : "has a value that";
}

const invalidValue: Check = (entry, context) => {
  const { key, value } = entry;
  const vocabulary = vocabularyOf(context);
  if (!vocabulary) return undefined;
  const name = emitted(key, context, vocabulary);
  const option = declaredIn(vocabulary, name);
  if (!option && !vocabulary.isOpen(name)) return undefined;

  // A typed handle may know more than the declaration does: that a count is above zero, or a text one of a few words.
  const types = [
    vocabulary.catalogue.find(key)?.type,
    option && WORDED.get(option.key),
    option && typeOf(option, context.versions),
  ];
  const strict = types.filter((type) => type !== undefined && type !== STRING && type !== NAMES);
  if (strict.length > 0 && isUnknown(value)) {
    return context.argument
      ? notKnownYet(key)
      : notEvaluated(`The value of ${key} is a placeholder.`, "Check the script with its placeholders filled in.");
  }
  const broken = strict.find((type) => type!.read(value) === undefined);
  if (!broken) return undefined;
  const isFlag =
    option?.type === "boolean" && context.connector === "hudi" && !hudiOptions(context.versions).find(name);
  const outcome = isFlag ? "Hudi would take for false without a word" : "the engine cannot read. The job would fail";
  return {
    message: `${key} ${shown(entry, option)} ${outcome}.`,
    fix: `Set ${placeOfKey(key, context)} to ${broken.help}.`,
  };
};

const unknownKeys = onEveryOption(unknownKey);

export const OPTION_RULES: readonly Rule[] = [
  {
    id: "options/unknown",
    level: "error",
    summary: "Every Flink, Hudi and Kafka key exists in the pinned version.",
    reason:
      "Flink and Hudi ignore a key that they do not know, so a misspelled or vendor-only one leaves the default in force. The Kafka connector refuses it when the job is planned.",
    fix: "Write the key that the message suggests. Keys under an open prefix, such as `properties.`, `hadoop.`, `s3.` and `metrics.reporter.`, are not checked.",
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
  {
    id: "options/invalid-value",
    level: "locked",
    summary: "Every value parses as its key's type and unit.",
    reason:
      "An engine parses a value when it first needs it, which may be long after the start. Flink takes no fractions in durations or sizes, and none of Kubernetes' units.",
    fix: "Write the value in the form that the message gives, such as `90 min` for `1.5h` and `2 gb` for `2Gi`.",
    ...onEveryOption(invalidValue),
  },
  {
    id: "options/no-effect",
    level: "warn",
    summary:
      "No key is one that the engine ignores here: Spark's, hidden by another spelling, or for another kind of table.",
    reason: "The key exists, so nothing complains, and readers of the code believe that it is in force.",
    fix: "Remove the key, or write the one that the message names.",
    ...onEveryOption(idleKey),
  },
];
