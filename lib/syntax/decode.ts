import { type Position, positionOf } from "./tokens";

/** In bytes for a file, and in characters for a text. */
export const MAX_SIZE = 8 * 2 ** 20;

/** Why SQL of this size is not read, if it is not. */
export function sizeProblem(size: number): string | undefined {
  if (size <= MAX_SIZE) return undefined;
  return `The SQL is larger than ${MAX_SIZE / 2 ** 20} MiB, which is the limit. Split it into several jobs.`;
}

const MARKS = { "utf-8": [0xef, 0xbb, 0xbf], "utf-16le": [0xff, 0xfe], "utf-16be": [0xfe, 0xff] };

/** Why this is no name of an encoding, if it is none. */
export function encodingProblem(name: string): string | undefined {
  try {
    new TextDecoder(name);
    return undefined;
  } catch {
    return `${JSON.stringify(name)} is no known encoding. Name one of the WHATWG Encoding Standard, such as "gbk", "windows-1252" or "utf-16le".`;
  }
}

/** A file's bytes are not text in its encoding. */
export class EncodingError extends Error {
  constructor(
    message: string,
    readonly position: Position,
  ) {
    super(message);
  }
}

function decoded(bytes: Uint8Array, encoding: string, fatal: boolean): string {
  const decoder = new TextDecoder(encoding, { fatal });
  // Unless it streams, Node 20 reads Windows-1252 as Latin-1, which has no euro sign.
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

/**
 * A file's text, in the encoding that its byte order mark says, or else in the given one.
 *
 * @param naming The argument that names another encoding, if there is one.
 * @throws EncodingError
 */
export function decodeText(bytes: Uint8Array, given = "utf-8", naming?: string): string {
  const marked = Object.entries(MARKS).find(([, mark]) => mark.every((byte, at) => bytes[at] === byte))?.[0];
  const encoding = marked ?? given;
  const misfit = (text: string, character: string): EncodingError => {
    const fix =
      marked || !naming
        ? "Save it as UTF-8."
        : `Save it as UTF-8, or name its encoding with ${naming}: for instance gbk or windows-1252.`;
    const message = `These bytes are not ${encoding.toUpperCase()} text${marked ? ", as the file's byte order mark says" : ""}. ${fix}`;
    return new EncodingError(message, positionOf(text, text.indexOf(character)));
  };
  let text: string;
  try {
    text = decoded(bytes, encoding, true);
  } catch {
    throw misfit(decoded(bytes, encoding, false), "\uFFFD");
  }
  // A zero fits every encoding, and comes from a binary file or from UTF-16 with no mark.
  if (text.includes("\0")) throw misfit(text, "\0");
  return text;
}

/** As `decodeText`, with the line ends that Flink counts. */
export function decodeSql(bytes: Uint8Array, given: string | undefined, naming: string): string {
  return decodeText(bytes, given, naming).replace(/\r\n?/g, "\n");
}
