/** Masks credentials. A pull request's comment is read by more people than the stack is, and is also mailed to them. */
import { credentialKeys } from "../../model/script/credentials";
import { SECRET_TEXT } from "../render/wire";

const holdsCredential = (key: string, value: string): boolean => credentialKeys({ [key]: value }).length > 0;

/** The rules do not read what a transform adds to a container's environment, so none of it is shown. */
export function maskOption(key: string, value: string | undefined): string | undefined {
  if (value === undefined) return undefined;
  return holdsCredential(key, value) || /\.env\.[^.]+\.value$/.test(key) ? SECRET_TEXT : value;
}

export function maskUrls(text: string): string {
  return text.replace(/(?<=:\/\/)[^\s/:@]+:[^\s@]+@/g, (match) =>
    /^[^:]+:\d+\//.test(match) ? match : `${SECRET_TEXT}@`,
  );
}

const OPTION = /'([\w.-]+)'(\s*=\s*)'((?:[^']|'')*)'/g;
const LITERAL_OR_COMMENT = /`[^`]*`|'(?:[^']|'')*'|--.*|\/\*[^]*?\*\//g;

/** Whether a program put a secret of its configuration here as plain text, which is how an export then has it. */
export function holdsSecretConfig(text: string | undefined): boolean {
  return text?.includes("<unknown:config.") ?? false;
}

/**
 * Masks credentials in SQL, and keeps its number of lines.
 *
 * @param safe Given when any string may be a secret. Only the strings that are also in this text are shown.
 */
export function maskSql(sql: string, safe?: string): string {
  const masked = (text: string): string => SECRET_TEXT + "\n".repeat(text.split("\n").length - 1);
  return sql
    .replace(OPTION, (match, key: string, equals: string, value: string) =>
      holdsCredential(key, value) ? `'${key}'${equals}'${masked(value)}'` : match,
    )
    .replace(LITERAL_OR_COMMENT, (match) => {
      const suspect = safe !== undefined && !match.startsWith("`") && !safe.includes(match);
      if (!suspect && !holdsCredential("", match)) return match;
      if (match.startsWith("--")) return `-- ${masked(match)}`;
      return match.startsWith("/*") ? `/* ${masked(match)} */` : `${match[0]}${masked(match)}${match[0]}`;
    });
}
