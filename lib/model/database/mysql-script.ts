/** Cuts a MySQL script up as its client does, and finds the definitions in its tables. The parser takes each alone. */
import { DumpError } from "./dump";

interface Token {
  readonly text: string;
  readonly at: number;
}

/** A column, a key or a constraint. */
export interface Definition {
  readonly text: string;
  /** Its first word, or the name in its first backticks. */
  readonly head: string;
  readonly isQuoted: boolean;
}

export interface TableText {
  readonly schema: string;
  readonly name: string;
  readonly definitions: Definition[];
  /** The tokens after its definitions. */
  readonly options: readonly string[];
}

/** Version directives count as comments. A dump has its views and triggers in them, and nothing that shapes a row. */
const COMMENT = /\s+|(?:#|--(?=\s|$))[^\n]*|\/\*[^]*?\*\//y;
const TOKEN = /'(?:[^'\\]|\\[^]|'')*'|"(?:[^"\\]|\\[^]|"")*"|`(?:[^`]|``)*`|[\p{L}\p{N}_]+|(?!\/\*)[^'"`]/uy;
const DELIMITER = /delimiter[ \t]+(\S+)/iy;

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

function statementsOf(text: string): Token[][] {
  const statements: Token[][] = [[]];
  for (let [at, delimiter] = [0, ";"]; at < text.length;) {
    const current = statements.at(-1)!;
    const set = current.length === 0 ? matchAt(DELIMITER, text, at) : null;
    const passed = (set ?? matchAt(COMMENT, text, at))?.[0];
    const ends = passed === undefined && text.startsWith(delimiter, at);
    const piece = passed ?? (ends ? delimiter : matchAt(TOKEN, text, at)?.[0]);
    if (piece === undefined) throw new DumpError("A quote or a comment does not end. The dump may be cut short.", at);
    if (ends) statements.push([]);
    else if (passed === undefined) current.push({ text: piece, at });
    delimiter = set?.[1] ?? delimiter;
    at += piece.length;
  }
  return statements;
}

export function unquoted(text: string): string {
  const [quote = ""] = /^[`"']/.exec(text) ?? [];
  return quote ? text.slice(1, -1).replaceAll(quote + quote, quote) : text;
}

/** The tokens between the outer commas, up to the parenthesis that closes them, and then the rest. */
function listIn(tokens: readonly Token[]): { items: Token[][]; rest?: Token[] } {
  const items: Token[][] = [[]];
  let depth = 0;
  for (const [index, token] of tokens.entries()) {
    depth += Number(token.text === "(") - Number(token.text === ")");
    if (depth < 0) return { items, rest: tokens.slice(index + 1) };
    if (depth === 0 && token.text === ",") items.push([]);
    else items.at(-1)!.push(token);
  }
  return { items };
}

function definitionOf(all: readonly Token[]): Definition {
  // After the type this word only picks a collation, and the parser does not know it.
  const tokens = all.filter(({ text }, index) => index < 2 || !/^binary$/i.test(text));
  const touches = (index: number): boolean =>
    tokens[index - 1]?.at === tokens[index]!.at - (tokens[index - 1]?.text.length ?? 0);
  // The parser reads double quotes as a string, and a dump in ANSI mode has its names in them.
  const spelled = (text: string): string =>
    text.startsWith('"') ? `\`${unquoted(text).replaceAll("`", "``")}\`` : text;
  const first = tokens[0]?.text ?? "";
  return {
    text: tokens.map(({ text }, index) => (touches(index) ? "" : " ") + spelled(text)).join(""),
    head: unquoted(first),
    isQuoted: unquoted(first) !== first,
  };
}

/** The table that a statement names after these words, and the tokens after its name. */
function named(
  tokens: readonly Token[],
  words: RegExp,
  schema: string,
): { schema: string; name: string; rest: Token[] } | undefined {
  const start = words
    .exec(
      `${tokens
        .slice(0, 8)
        .map(({ text }) => text)
        .join(" ")} `,
    )?.[0]
    .trim()
    .split(" ").length;
  if (start === undefined) return undefined;
  const [first = "", dot, second = ""] = tokens.slice(start, start + 3).map(({ text }) => unquoted(text));
  return dot === "."
    ? { schema: first, name: second, rest: tokens.slice(start + 3) }
    : { schema, name: first, rest: tokens.slice(start + 1) };
}

/** Some tools add the keys, and then the counters, after the tables. */
function altering(tokens: readonly Token[]): Definition[] {
  return listIn(tokens).items.flatMap(([verb, ...rest]) => {
    if (/^(drop|change|rename)$/i.test(verb?.text ?? "")) {
      throw new DumpError(
        "This changes a table, as a migration does. Give a dump of the schema as it is now.",
        verb!.at,
      );
    }
    return /^(add|modify)$/i.test(verb?.text ?? "")
      ? definitionOf(rest.slice(Number(/^column$/i.test(rest[0]?.text ?? ""))))
      : [];
  });
}

export function tablesIn(text: string): TableText[] {
  const tables = new Map<string, TableText>();
  const keyOf = ({ schema, name }: { schema: string; name: string }): string => JSON.stringify([schema, name]);
  let schema = "";
  for (const tokens of statementsOf(text)) {
    schema = named(tokens, /^use /i, schema)?.name ?? schema;
    const created = named(tokens, /^create (or replace )?table (if not exists )?/i, schema);
    const altered = named(tokens, /^alter table /i, schema);
    if (altered) tables.get(keyOf(altered))?.definitions.push(...altering(altered.rest));
    if (!created) continue;
    const { items, rest } = listIn(created.rest.slice(1));
    if (created.rest[0]?.text !== "(" || !rest) {
      throw new DumpError("This table has no whole list of columns. The dump may be cut short.", tokens[0]!.at);
    }
    const options = rest.map((token) => token.text);
    tables.set(keyOf(created), {
      schema: created.schema,
      name: created.name,
      definitions: items.map(definitionOf),
      options,
    });
  }
  return [...tables.values()];
}
