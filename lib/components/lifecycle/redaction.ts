/** Keeps the values of secret Outputs out of what is shown. Only prose is masked: levels, ids and names stay whole. */
import { pathOf } from "../../model/hudi/table";
import { mapLeaves } from "../../util/plain";
import type { Model } from "../../model/stack";
import { placeholdersIn } from "../../model/arguments/unknown";
import type { Finding } from "../../rules/engine/finding";
import type { Outcome } from "../../rules/waiver/waivers";
import type { Resolutions } from "./inputs";

/** Under `render` a secret is never known: no model has its value, so no text can have it. */
function secretsIn(resolutions: Resolutions): string[] {
  const texts: string[] = [];
  for (const { known, secret, value } of resolutions.values()) {
    // The model drops the slashes at the end of a URI.
    if (known && secret) mapLeaves(value, (leaf) => typeof leaf === "string" && texts.push(leaf.replace(/\/+$/, "")));
  }
  return texts.filter(Boolean).flatMap((text) => [text, JSON.stringify(text).slice(1, -1), text.replaceAll("'", "''")]);
}

/** Masks in one pass, longest first, so that one secret neither cuts up another nor rewrites its mask. */
export function masked(text: string, resolutions: Resolutions): string {
  const secrets = secretsIn(resolutions).sort((a, b) => b.length - a.length);
  let result = "";
  for (let at = 0; at < text.length;) {
    const found = secrets.find((secret) => text.startsWith(secret, at));
    result += found ? "[secret]" : text[at];
    at += found?.length ?? 1;
  }
  return result;
}

/**
 * Masks the secrets in a record's table paths. Nothing else is masked, since the next comparison would see a change.
 *
 * @param declared What the record is about, before its Outputs were known.
 */
export function redactedRecord<Record>(record: Record, resolutions: Resolutions, declared: readonly Model[]): Record {
  const tables = declared.flatMap((model) =>
    model.kind === "FlinkSqlJob" ? model.sinks : model.kind === "HudiSinkTable" ? [model] : [],
  );
  const used = new Set(tables.flatMap((table) => placeholdersIn(pathOf(table))));
  const inPaths = new Map([...resolutions].filter(([key]) => used.has(key)));
  return mapLeaves(record, (leaf, path) =>
    path.at(-1) === "path" && typeof leaf === "string" ? masked(leaf, inPaths) : leaf,
  ) as Record;
}

/**
 * Masks the secrets in findings.
 *
 * @param asDeclared The findings from before any Output was known. Their lines cannot come from a secret, so they are
 * left alone: a mask would spoil a `restore` line to paste, and would show which word a secret equals.
 */
export function redacted(outcome: Outcome, resolutions: Resolutions, asDeclared: readonly Finding[]): Outcome {
  const safe = new Set(asDeclared.flatMap(({ message, fix }) => `${message}\n${fix}`.split("\n")));
  const prose = (text: string): string =>
    text.split("\n").every((line) => safe.has(line)) ? text : masked(text, resolutions);
  const redact = <F extends Finding>(finding: F): F => ({
    ...finding,
    message: prose(finding.message),
    fix: prose(finding.fix),
  });
  return { findings: outcome.findings.map(redact), waived: outcome.waived.map(redact) };
}
