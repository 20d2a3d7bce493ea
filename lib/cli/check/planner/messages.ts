/** Flink's exceptions, as one sentence or two that repeat no credential. */
import { credentialsIn } from "../../../model/script/credentials";
import type { OptionSyntax } from "../../../syntax/tree";

/** One link of an exception's chain. */
export interface Cause {
  readonly type: string;
  readonly message: string;
}

const MAX_LENGTH = 700;
const LISTS =
  /\s*(?:(?:Table|Catalog|Module) options are:|Was expecting|Reason: Required context|Supported options:|Available factory identifiers)[^]*/;
/** Flink's position counts from the statement's start. A finding has the position in the file, so this one is dropped. */
const POSITIONS = /(?:From line \d+, column \d+ to|At) line \d+, column \d+:? ?| at line \d+, column \d+/g;

/** Returns a function that hides the credentials among these options. */
export function masking(options: readonly Pick<OptionSyntax, "key" | "value">[]): (text: string) => string {
  const secrets = new Set(options.flatMap(({ key, value }) => credentialsIn(key, value)));
  const longestFirst = [...secrets].sort((a, b) => b.length - a.length);
  return (text) => longestFirst.reduce((masked, secret) => masked.replaceAll(secret, "***"), text);
}

function cleaned(message: string): string {
  return message
    .replace(LISTS, "")
    .replace(/^Unable to create a s.*/, "")
    .replace(/(Encountered:? "[^"\n]*?)\\['"].*" at line/, '$1<a string>" at line')
    .replace(/, after : ".*/s, ".")
    .replace(POSITIONS, "")
    .replace(/^SQL (?:validation|parse) failed\. /, "")
    .replaceAll("default_catalog.default_database.", "")
    .trim()
    .replace(/(?<![.:,\n])\n+/g, ". ")
    .replace(/\s+/g, " ");
}

export function describe(causes: readonly Cause[], mask: (text: string) => string): string {
  const sentences: string[] = [];
  for (const { message } of [...causes].reverse()) {
    const sentence = cleaned(mask(message));
    const repeats = sentences.some((inner) => sentence.includes(inner) || inner.includes(sentence));
    if (sentence !== "" && !repeats) sentences.unshift(sentence);
  }
  const text =
    sentences.map((sentence) => sentence.replace(/,$|(?<![.?!])$/, ".")).join(" ") || `${causes.at(-1)?.type}.`;
  // The cause comes last, after any dump of the plan.
  return text.length > MAX_LENGTH ? `${text.slice(0, MAX_LENGTH / 2)} ... ${text.slice(-MAX_LENGTH / 2)}` : text;
}
