/** Users' text as GitHub's Markdown, in which it can start no markup, link, mention or formula. */

/** One line, with a visible escape for each character that shows as nothing or reorders its neighbours. */
export function visible(text: string): string {
  return text.replace(/[\p{Cc}\u061C\u200B\u200E\u200F\u2028-\u202E\u2066-\u2069\uFEFF]/gu, (character) => {
    const short = { "\n": "\\n", "\r": "\\r", "\t": "\\t" }[character];
    return short ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  });
}

export function clip(text: string, most: number): string {
  const characters = text.length > most ? [...text] : [];
  return characters.length > most ? `${characters.slice(0, most).join("")}… (${characters.length - most} more)` : text;
}

function backticks(text: string, least: number): string {
  return "`".repeat((text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), least));
}

export function code(text: string): string {
  const line = visible(text);
  if (line.trim() === "") return `\`"${line}"\``;
  const [fence, pad] = [backticks(line, 1), /^[` ]|[` ]$/.test(line) ? " " : ""];
  return `${fence}${pad}${line}${pad}${fence}`;
}

/** GitHub finds mentions, references, links, emoji and formulas after it has read the escapes, but not in code. */
const LIVE_WORD = /@|#\d|gh-\d|:\/\/|www\.|:[\w+-]+:|\$/i;

/** For the middle of a line. */
export function prose(text: string): string {
  return visible(text.replace(/\s*\n\s*/g, " ")).replace(/\S+/g, (word) => {
    if (!LIVE_WORD.test(word)) return word.replace(/[\\`*[\]<>&~!]|(?<![a-z\d])_|_(?![a-z\d])/gi, "\\$&");
    const [, body = word, end = ""] = /^(.*[^.,;])([.,;]*)$/.exec(word) ?? [];
    return code(body) + end;
  });
}

/** For inside a tag, where Markdown is not read. */
export function htmlCode(text: string): string {
  return `<code>${visible(text).replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`)}</code>`;
}

export function fenced(language: string, lines: readonly string[]): string {
  const text = lines.map((line) => visible(line.replace(/\r$/, "").replaceAll("\t", "    "))).join("\n");
  const fence = backticks(text, 3);
  return `${fence}${language}\n${text}\n${fence}`;
}

/** Markdown parsers differ on a backslash directly before an escaped `|`, so the two are kept apart. */
export function row(cells: readonly string[]): string {
  return `| ${cells.map((cell) => cell.replace(/(\\?)\|/g, (_, slash) => (slash ? "\\\u2060\\|" : "\\|"))).join(" | ")} |`;
}

export function tableHead(...titles: string[]): string {
  return `${row(titles)}\n|${"---|".repeat(titles.length)}`;
}

export function count(number: number, noun: string, plural = `${noun}s`): string {
  return `${number} ${number === 1 ? noun : plural}`;
}
