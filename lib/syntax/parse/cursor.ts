import type { Identifier, Name, Span } from "../tree";
import { quoteName, quoteText } from "../quote";
import { SqlTextError, type Token } from "../tokens";
import { isReservedInAny } from "./reserved";
import { STRUCTURAL, words } from "./words";
import { adviceOn } from "./advice";

/** Brackets, `CASE` and repeated operators, inside one another. */
export const MAX_NESTING = 200;

const AFTER_QUERY = words(") UNION INTERSECT EXCEPT MINUS ORDER LIMIT OFFSET FETCH");

/** One statement cannot be read. It becomes `unanalysed`, and the script goes on. */
export class Unreadable extends Error {
  constructor(
    message: string,
    readonly offset: number,
    /** Whether it is valid syntax, which the parser leaves alone. */
    readonly known = false,
  ) {
    super(message);
  }
}

function tooDeep(offset: number): SqlTextError {
  const message = `This is nested more than ${MAX_NESTING} deep, which is the limit. Move a part of it into a view.`;
  return new SqlTextError(message, offset);
}

export function isPlaceholder(token: Token): boolean {
  return token.kind === "word" && /^\$\{[^{}]*\}$/.test(token.value);
}

/** A place in one statement's tokens. Every choice is made by looking ahead, so reading takes linear time. */
export class Cursor {
  at = 0;
  /** The names that were read with no backticks, and that a release of Flink reserves. */
  readonly reservedNames = new Set<Token>();
  private readonly last: Token;
  /** For the index of each `(`, that of its `)`. */
  private readonly closers = new Map<number, number>();
  /** The index of each `(` that holds a query and nothing else. */
  private readonly queries = new Set<number>();
  private depth = 0;
  private deepest = 0;

  constructor(
    readonly tokens: readonly Token[],
    end = tokens.at(-1)!.end,
  ) {
    this.last = { kind: "symbol", value: "", key: ";", start: end, end };
    const open: number[] = [];
    for (let at = 0; at < tokens.length; at++) {
      const { key, start } = tokens[at]!;
      if (key === "(" && open.push(at) > MAX_NESTING) throw tooDeep(start);
      const opener = key === ")" ? open.pop() : undefined;
      if (opener === undefined) continue;
      this.closers.set(opener, at);
      if (this.startsQuery(opener + 1)) this.queries.add(opener);
    }
  }

  /** Past the last token, a semicolon. */
  peek(ahead = 0): Token {
    return this.tokens[this.at + ahead] ?? this.last;
  }

  get key(): string {
    return this.peek().key;
  }

  get start(): number {
    return this.peek().start;
  }

  get done(): boolean {
    return this.at >= this.tokens.length;
  }

  next(): Token {
    if (this.done) this.fail("more");
    return this.tokens[this.at++]!;
  }

  /** From an offset to the end of what has been read. */
  span(start: number): Span {
    return { start, end: this.peek(-1).end };
  }

  is(...keys: string[]): boolean {
    for (let ahead = 0; ahead < keys.length; ahead++) if (this.peek(ahead).key !== keys[ahead]) return false;
    return true;
  }

  take(...keys: string[]): boolean {
    const found = this.is(...keys);
    if (found) this.at += keys.length;
    return found;
  }

  takeAny<Key extends string>(...keys: Key[]): Key | undefined {
    return keys.includes(this.key as Key) ? (this.next().key as Key) : undefined;
  }

  expect(...keys: string[]): void {
    for (const key of keys) if (!this.take(key)) this.fail(/\w/.test(key) ? key : `"${key}"`);
  }

  expectAny<Key extends string>(...keys: Key[]): Key {
    return this.takeAny(...keys) ?? this.fail(keys.join(" or "));
  }

  expectEnd(): void {
    if (!this.done) this.fail("the end of the statement");
  }

  /** Only keywords and symbols are repeated: anything else might be a credential. */
  fail(wanted: string): never {
    const { kind, key, start } = this.peek();
    const shown = STRUCTURAL.has(key) ? key : /^[!-~]+$/.test(key) && kind === "symbol" ? `"${key}"` : undefined;
    const found = this.done ? "the end" : (shown ?? `a ${kind === "raw" ? "word" : kind}`);
    throw new Unreadable(`Expected ${wanted}, found ${found}.${adviceOn(wanted, this.peek(), this.peek(-1))}`, start);
  }

  isName(ahead = 0): boolean {
    const { kind, key } = this.peek(ahead);
    return kind === "name" || (kind === "word" && !STRUCTURAL.has(key));
  }

  /** Where nothing but a name can stand, so that any word is one. */
  word(): string {
    this.noteName(this.peek());
    return this.keyword();
  }

  /** Any word, as a part of the syntax and no name. */
  keyword(): string {
    const { kind } = this.peek();
    return kind === "name" || kind === "word" ? this.next().value : this.fail("a name");
  }

  noteName(token: Token): void {
    if (isReservedInAny(token.key)) this.reservedNames.add(token);
  }

  identifier(): Identifier {
    const { start, end } = this.peek();
    return { kind: "identifier", name: this.word(), start, end };
  }

  /** `(a, b)`. */
  identifiers(): Identifier[] {
    return this.bracketed(() => this.list(() => this.identifier()));
  }

  name(): Name {
    const { start } = this;
    if (!this.isName()) this.fail("a name");
    const parts = [this.word()];
    while (this.take(".")) parts.push(this.word());
    return { kind: "name", parts, ...this.span(start) };
  }

  /** `N'a'`, `_UTF8'a'` and `U&'a'` start with their prefix. */
  private stringPrefix(): number | undefined {
    const { kind, key, end } = this.peek();
    if (kind === "string") return 0;
    const length = key === "N" || key.startsWith("_") ? 1 : key === "U" && this.peek(1).key === "&" ? 2 : 0;
    const string = this.peek(length);
    return string.kind === "string" && string.start === end + length - 1 ? length : undefined;
  }

  isString(): boolean {
    return this.stringPrefix() !== undefined;
  }

  /** A string's content. Strings that follow one another are one, unless the next is the key of an option. */
  string(): string {
    if (isPlaceholder(this.peek())) return this.next().value;
    const prefix = this.stringPrefix() ?? this.fail("a string");
    this.at += prefix;
    let { value } = this.next();
    while (this.peek().kind === "string" && this.peek(1).key !== "=") value += this.next().value;
    if (prefix < 2) return value;
    const [first = "", ...escaped] = value.split((this.take("UESCAPE") && this.next().value) || "\\");
    const decode = (hex: string): string => String.fromCharCode(parseInt(hex, 16));
    return first + escaped.map((piece) => piece.replace(/^[\da-f]{4}/i, decode)).join("");
  }

  list<T>(item: () => T): T[] {
    const items = [item()];
    while (this.take(",")) items.push(item());
    return items;
  }

  bracketed<T>(read: () => T): T {
    this.open();
    const result = read();
    this.close();
    return result;
  }

  open(bracket = "("): void {
    this.enter();
    this.expect(bracket);
  }

  close(bracket = ")"): void {
    this.expect(bracket);
    this.leave();
  }

  /** Passes a `(` and all up to its `)`, if one is next. */
  skipBrackets(): boolean {
    if (!this.is("(")) return false;
    const closer = this.closers.get(this.at);
    if (closer === undefined) throw new Unreadable('This "(" is never closed.', this.start);
    this.at = closer + 1;
    return true;
  }

  /** Whether a query starts here: `(SELECT 1) UNION ...` is one, and `(SELECT 1) + 1` is not. */
  startsQuery(at = this.at): boolean {
    const key = this.tokens[at]?.key;
    if (key === "TABLE") return this.tokens[at + 1]?.key !== "(";
    if (key !== "(") return key === "SELECT" || key === "WITH" || key === "VALUES";
    return this.queries.has(at) && AFTER_QUERY.has(this.tokens[this.closers.get(at)! + 1]?.key ?? ")");
  }

  /** Whether a query in brackets is next. */
  holdsQuery(): boolean {
    return this.queries.has(this.at);
  }

  enter(): void {
    this.reach(++this.depth);
  }

  leave(): void {
    this.depth--;
  }

  /**
   * A chain such as `a[1][2]` deepens the tree in a loop, which `enter` and `leave` do not count. So an expression
   * calls `measure` when it starts, `wrap` whenever it makes all that it has read the child of a new node, and
   * `measured` when it ends.
   */
  measure(): number {
    const outer = this.deepest;
    this.deepest = this.depth;
    return outer;
  }

  wrap(): void {
    this.reach(this.deepest + 1);
  }

  measured(outer: number): void {
    this.reach(outer);
  }

  private reach(depth: number): void {
    if (depth > MAX_NESTING) throw tooDeep(this.start);
    if (depth > this.deepest) this.deepest = depth;
  }

  /** The tokens read since an index, as written but for comments and the length of gaps. */
  textSince(from: number): string {
    let text = "";
    for (let at = from; at < this.at; at++) {
      const { kind, value, start } = this.tokens[at]!;
      if (at > from && this.tokens[at - 1]!.end < start) text += " ";
      text += kind === "string" ? quoteText(value) : kind === "name" ? quoteName(value) : value;
    }
    return text;
  }
}
