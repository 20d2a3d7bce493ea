import type { Options } from "../options/options";
import type { Script } from "./script";
import type { OptionSyntax } from "../../syntax/tree";
import { nodesOf } from "../../syntax/tree/walk";
import { literalPattern } from "../../util/regexp";

/** Keys whose last words name a credential, as opposed to where one is kept or how it is checked. */
const CREDENTIAL_KEY =
  /(password|passwd|[._-]pwd|^pwd|passphrase|secret|token|(secret|access|api|private|account|keystore|service)[._-]?key([._-]?(id|secret))?|user[._-]info|auth-params|authorization-header|header\.authorization)$|^(.*\.)?fs\.azure\.(account\.key|sas)\./i;

/** Our references to Secrets, Kafka's config providers and Hadoop's variables are resolved in the pod. */
const REFERENCE = /^\$\{[^}]+\}(:\$\{[^}]+\})?$/;

const ASSIGNED = /(?:password|passwd|\bpwd|secret|token)\s?=\s?(?:"((?:[^"\\]|\\.)*)"|'([^']*)'|([^\s;&"']+))/gi;
/** A password may hold an `@`, and in an S3 URI a `/`. What starts with a port is a path. */
const IN_URL = /:\/\/[^\s/:@]*:(?!\d+[/?;,])([^\s]{1,256})@/g;
const IN_ORACLE_URL = /\bjdbc:oracle:\w+:[^\s/@]+\/([^\s@]+)@/gi;

export function credentialsIn(key: string, value: string): string[] {
  const inline = [ASSIGNED, IN_URL, IN_ORACLE_URL].flatMap((pattern) =>
    Array.from(value.matchAll(pattern), (match) => match[1] ?? match[2] ?? match[3] ?? ""),
  );
  const whole = CREDENTIAL_KEY.test(key) ? [value] : [];
  return [...whole, ...inline].filter((secret) => !/^(true|false|)$/i.test(secret) && !REFERENCE.test(secret));
}

export function credentialKeys(options: Options): string[] {
  return Object.keys(options).filter((key) => credentialsIn(key, options[key]!).length > 0);
}

/** Every `SET`, option and hint of a script that holds one. */
export function credentialOptions({ syntax }: Script): OptionSyntax[] {
  return syntax
    .flatMap((statement) => nodesOf(statement, "option"))
    .filter(({ key, value }) => credentialsIn(key, value).length > 0);
}

/** Shorter credentials are often words, such as `flink`, which are masked only where they stand alone. */
const DISTINCTIVE_LENGTH = 8;

/** Gives a function that masks the credentials of these scripts in a text, also where it quotes them. */
export function redactor(scripts: readonly Script[]): (text: string) => string {
  const secrets = scripts
    .flatMap(credentialOptions)
    .flatMap(({ key, value }) => credentialsIn(key, value))
    .flatMap((secret) => [secret, JSON.stringify(secret).slice(1, -1), secret.replaceAll("'", "''")]);
  const patterns = [...new Set(secrets)]
    .sort((a, b) => b.length - a.length)
    .map((secret) => {
      // The start of a key file identifies it, and keeps the pattern within what a RegExp takes.
      const literal = literalPattern(secret.slice(0, 1000));
      if (secret.length > 1000) return `${literal}[^]{0,${secret.length - 1000}}`;
      return secret.length >= DISTINCTIVE_LENGTH ? literal : `(?<![\\w-]|\\w\\.)${literal}(?![\\w-]|\\.\\w)`;
    });
  const known = new RegExp(patterns.join("|") || "(?!)", "g");
  return (text) => text.replace(known, "***").replace(IN_URL, "://***@");
}
