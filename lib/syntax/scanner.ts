import type { Comment } from "./tree";
import { SqlTextError, type Token } from "./tokens";

// V8 may keep a backtracking entry for each character of a match, so long runs are matched in pieces.
const BLANK = /[ \t\r\n\f]{1,4096}/y;
const REST_OF_LINE = /[^\r\n]{1,4096}/y;
/** Flink's letters, which take in whole blocks of Unicode, and Hangul. */
const LETTERS = /(?:[\w\u00c0-\u1fff\u3040-\u318f\u3300-\ud7ff\uf900-\ufaff]{1,4096}|\$(?:\{[^{}\r\n]{0,4096}\})?)/y;
const DIGITS = /\d{1,4096}/y;
const EXPONENT = /e[+-]?(?=\d)/iy;
const OPERATOR = /<=>|<>|[<>!=]=|=>|\|\|/y;
const RAW_KEY = /[^\s'"`;=\u2018-\u201f\uff00-\uffef]{1,4096}/y;
const RAW_PIECE = /[^\s;]{1,4096}/y;
const GAP_IN_RAW = /[ \t]{1,4096}(?![\s;]|--|\/[/*]|$)/y;

const LOOKALIKES = new Map(
  Object.entries({
    "‘": "'",
    "’": "'",
    "“": "'",
    "”": "'",
    "、": ",",
    "。": ".",
    "【": "[",
    "】": "]",
    "《": "<",
    "》": ">",
  }),
);

/** Flink reads none of these outside quotes and comments, and they are hard to see. */
function refuseLookalike(character: string, offset: number): void {
  const code = character.charCodeAt(0);
  const name = `U+${code.toString(16).toUpperCase().padStart(4, "0")}`;
  const plain = code > 0xff00 && code < 0xff5f ? String.fromCharCode(code - 0xfee0) : LOOKALIKES.get(character);
  if (plain) {
    const message = `This ${character} is a full-width character (${name}), which Flink cannot read. Write the ASCII ${plain} instead.`;
    throw new SqlTextError(message, offset);
  }
  if (/[\s\u200b-\u200f\u2060]/.test(character)) {
    const what = code === 0x3000 ? "a full-width space" : "an invisible character";
    throw new SqlTextError(`This is ${what} (${name}), which Flink cannot read. Write an ASCII space instead.`, offset);
  }
}

/** Cuts Flink SQL into tokens, in one pass. It sets comments aside and keeps hints. */
export class Scanner {
  readonly comments: Comment[] = [];
  /** In the Hive dialect, a backslash in a string escapes the character after it. */
  hive = false;
  private at = 0;
  /**
   * The offset of the first full-width quote that looks meant to end a string. If a later string is never closed, this
   * is the likely cause.
   */
  private falseQuote?: number;

  constructor(private readonly text: string) {}

  /** The tokens up to the next semicolon, or undefined at the end of the text. */
  statement(): Token[] | undefined {
    // Files that were joined together keep their byte order marks.
    while (this.skip() && (this.text[this.at] === ";" || this.text[this.at] === "\uFEFF")) this.at++;
    const first = this.next();
    if (!first) return undefined;
    const tokens = [first];
    if (first.key === "SET" || first.key === "RESET") this.setting(tokens);
    for (let token; (token = this.next()) && token.key !== ";";) {
      tokens.push(token);
      if (tokens.length === 2 && first.key === "ADD" && token.key === "JAR") this.rawValue(tokens);
    }
    return tokens;
  }

  next(inHint = false): Token | undefined {
    if (!this.skip()) return undefined;
    const start = this.at;
    const character = this.text[start]!;
    if (character === "'" || character === '"' || character === "`") return this.quoted(character);
    if (!inHint && this.text.startsWith("/*+", start)) return this.hint();
    if (this.number()) return this.token("number", start);
    if (this.matchAll(LETTERS)) return this.token("word", start);
    if (character > "~") refuseLookalike(character, start);
    if (!this.match(OPERATOR)) this.at++;
    return this.token("symbol", start);
  }

  private match(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    const found = pattern.test(this.text);
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  private matchAll(piece: RegExp): boolean {
    const start = this.at;
    while (this.match(piece));
    return this.at > start;
  }

  private number(): boolean {
    const whole = this.matchAll(DIGITS);
    if (this.text[this.at] === "." && (whole || /\d/.test(this.text.charAt(this.at + 1)))) {
      this.at++;
      this.matchAll(DIGITS);
    } else if (!whole) {
      return false;
    }
    if (this.match(EXPONENT)) this.matchAll(DIGITS);
    return true;
  }

  private token(kind: Token["kind"], start: number, value = this.text.slice(start, this.at)): Token {
    const key = kind === "word" ? value.toUpperCase() : kind === "symbol" ? value : "";
    return { kind, value, key, start, end: this.at };
  }

  /** Passes blanks and comments, and tells whether any text is left. */
  private skip(): boolean {
    for (const { text } = this; ;) {
      this.matchAll(BLANK);
      const start = this.at;
      if (text.startsWith("--", start) || text.startsWith("//", start)) {
        this.matchAll(REST_OF_LINE);
        this.comments.push({ text: text.slice(start + 2, this.at), start, end: this.at });
      } else if (text.startsWith("/*", start) && text[start + 2] !== "+") {
        const close = text.indexOf("*/", start + 2);
        if (close < 0) throw new SqlTextError("This comment is never closed. End it with */.", start);
        this.at = close + 2;
        this.comments.push({ text: text.slice(start + 2, close), start, end: this.at });
      } else {
        return start < text.length;
      }
    }
  }

  private quoted(quote: string): Token {
    const { text, at: start } = this;
    const escapes = this.hive && quote !== "`";
    for (let at = start + 1; at < text.length; at++) {
      if (escapes && text[at] === "\\") at++;
      else if (text[at] === quote && text[++at] !== quote) {
        this.at = at;
        const value = text.slice(start + 1, at - 1).replaceAll(quote + quote, quote);
        this.noteFalseQuote(start, at);
        return this.token(quote === "`" ? "name" : "string", start, value);
      }
    }
    this.noteFalseQuote(start, text.length);
    if (this.falseQuote !== undefined) refuseLookalike(text[this.falseQuote]!, this.falseQuote);
    throw new SqlTextError(`This ${quote} is never closed. Inside quotes, write it twice.`, start);
  }

  private noteFalseQuote(start: number, end: number): void {
    const found = this.text.slice(start, end).search(/[‘’＇](?: *[=,);\r\n]|$)/);
    if (found >= 0) this.falseQuote ??= start + found;
  }

  /** A hint is SQL, so a string inside it may hold the closing mark. */
  private hint(): Token {
    const start = this.at;
    const inner: Token[] = [];
    for (this.at += 3; this.skip(); inner.push(this.next(true)!)) {
      if (!this.text.startsWith("*/", this.at)) continue;
      this.at += 2;
      return { ...this.token("hint", start, this.text.slice(start + 3, this.at - 2)), inner };
    }
    throw new SqlTextError("This hint is never closed. End it with */.", start);
  }

  /** Without quotes, a key and a value are no SQL: the `//` of `SET a=hdfs://b` starts no comment. */
  private setting(tokens: Token[]): void {
    while (this.skip() && !"=;".includes(this.text[this.at]!)) {
      const start = this.at;
      tokens.push(this.matchAll(RAW_KEY) ? this.token("raw", start) : this.next()!);
    }
    if (this.text[this.at] !== "=") return;
    tokens.push(this.token("symbol", this.at++));
    this.rawValue(tokens);
  }

  /** It ends at a semicolon, at the end of its line, or at a comment after a blank. */
  private rawValue(tokens: Token[]): void {
    if (!this.skip() || /['"`;\u2018-\u201f\s]/.test(this.text[this.at]!)) return;
    const start = this.at;
    while (this.matchAll(RAW_PIECE) && this.match(GAP_IN_RAW));
    const token = this.token("raw", start);
    if (token.value.endsWith("；") && this.text[this.at] !== ";") refuseLookalike("；", this.at - 1);
    tokens.push(token);
  }
}

/** All the tokens of a piece of SQL. */
export function tokenize(text: string): Token[] {
  const scanner = new Scanner(text);
  const tokens: Token[] = [];
  for (let token; (token = scanner.next());) tokens.push(token);
  return tokens;
}
