import { isUnknown } from "../../model/arguments/unknown";
import { typeOf, WORDED } from "../../model/options/option-types";
import { NAMES, STRING } from "../../model/options/options";
import { credentialKeys } from "../../model/script/credentials";
import { type EngineOption, hudiOptions } from "../../model/versions/engine-options";
import { FILL_IN, notEvaluated, notKnownYet, type Rule } from "../engine/rule";
import { type Check, type Entry, onEveryOption, placeOfKey } from "./stated";
import { declaredIn, emitted, vocabularyOf } from "./vocabulary";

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

  // Our own type for a key may be stricter than the engine's: a count above zero, say, or one of a few words.
  const types = [
    vocabulary.catalogue.find(key)?.type,
    option && WORDED.get(option.key),
    option && typeOf(option, context.versions),
  ];
  const strict = types.filter((type) => type !== undefined && type !== STRING && type !== NAMES);
  if (strict.length > 0 && isUnknown(value)) {
    return context.argument ? notKnownYet(key) : notEvaluated(`The value of ${key} is a placeholder.`, FILL_IN);
  }
  const broken = strict.find((type) => type!.read(value) === undefined);
  if (!broken) return undefined;
  const isFlag =
    option?.type === "boolean" && context.connector === "hudi" && !hudiOptions(context.versions).find(name);
  const outcome = isFlag ? "Hudi would silently read as false" : "the engine cannot read. The job would fail";
  return {
    message: `${key} ${shown(entry, option)} ${outcome}.`,
    fix: `Set ${placeOfKey(key, context)} to ${broken.help}.`,
  };
};

export const INVALID_VALUE_RULES: readonly Rule[] = [
  {
    id: "options/invalid-value",
    level: "locked",
    summary: "Every value parses as its key's type and unit.",
    reason:
      "An engine parses a value when it first needs it, which may be long after the start. Flink takes no fractions in durations or sizes, and none of Kubernetes' units.",
    fix: "Write the value in the form that the message gives, such as `90 min` for `1.5h` and `2 gb` for `2Gi`.",
    ...onEveryOption(invalidValue),
  },
];
