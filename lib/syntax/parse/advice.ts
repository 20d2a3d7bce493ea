import { didYouMean } from "../../util/suggest";
import type { Token } from "../tokens";
import { isReservedInAny } from "./reserved";
import { STRUCTURAL } from "./words";

function sameLetters(a: string, b: string): boolean {
  return [...a].sort().join() === [...b].sort().join();
}

function keywordMeant({ key }: Token): string {
  const anagrams = [...STRUCTURAL].filter((word) => sameLetters(word, key));
  return didYouMean(key, anagrams) || didYouMean(key, STRUCTURAL, 1);
}

/**
 * A sentence to append to a syntax error, or "". A misspelled keyword is often read as an alias, so that reading stops
 * only at the word after it: that is why the token before is looked at too.
 */
export function adviceOn(wanted: string, found: Token, before: Token): string {
  if (STRUCTURAL.has(found.key) && /^(a name|an expression)$/.test(wanted)) {
    return " As a name, this word needs backticks.";
  }
  const slips = [found, before].filter(
    ({ kind, key }) => kind === "word" && !isReservedInAny(key) && key.length > 2 && key.length < 20,
  );
  return slips.map(keywordMeant).find(Boolean) ?? "";
}
