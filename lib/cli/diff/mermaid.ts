import { neighboursOf, reachable } from "./lineage";
import { clip, visible } from "./markdown";
import { type Lineage, type LineageNode, type Verdict, VERDICTS } from "./report";

/** Mermaid draws at most 500 edges and 50,000 characters. A person takes in far less. */
const MOST_NODES = 48;
const MOST_EDGES = 200;
const MOST_BYTES = 12_000;

export const VERDICT_WORDS: Readonly<Record<Verdict, string>> = {
  refused: "refused",
  "could-not-compare": "could not compare",
  "state-at-risk": "state at risk",
  "restart-from-savepoint": "restart from savepoint",
  "no-restart": "no restart",
};

/** Each sets its text colour too, since the page may be dark. */
const STYLES = {
  refused: "fill:#ffd8d3,stroke:#cf222e",
  "could-not-compare": "fill:#eadcff,stroke:#8250df",
  "state-at-risk": "fill:#ffe2b8,stroke:#bc4c00",
  "restart-from-savepoint": "fill:#fff5b8,stroke:#9a6700",
  "no-restart": "fill:#d3f5dc,stroke:#1a7f37",
  downstream: "fill:#d6ecff,stroke:#0969da,stroke-dasharray:4 3",
  plain: "fill:#f6f8fa,stroke:#8c959f",
};

/** Mermaid reads quotes, HTML, Markdown, icons and directives in a label, and none of them in a character code. */
function label(text: string): string {
  return visible(clip(text, 48)).replace(/[^\p{L}\p{N} ]/gu, (character, at: number, whole: string) => {
    const inWord = /^[a-z\d][_-][a-z\d]$/i.test(whole.slice(Math.max(0, at - 1), at + 2));
    return inWord ? character : `#${character.codePointAt(0)};`;
  });
}

function styleOf({ verdict, downstream }: LineageNode): keyof typeof STYLES {
  return verdict ?? (downstream ? "downstream" : "plain");
}

const className = (style: string): string => style.replaceAll("-", "");

function nodeLine(node: LineageNode): string {
  const { id, kind, name, verdict, change, downstream } = node;
  const state = verdict
    ? [
        ...(change === "changed" || change === "unchanged" || change === "unknown" ? [] : [change]),
        VERDICT_WORDS[verdict],
      ].join(", ")
    : downstream && kind === "job" && "reads downstream";
  const note = state || (kind === "job" || kind === "hudi" ? "" : label(kind));
  const text = `"${label(name)}${note && `<br>${note}`}"`;
  const shape = kind === "job" ? `[${text}]` : kind === "kafka" ? `([${text}])` : `[(${text})]`;
  return `${id}${shape}:::${className(styleOf(node))}`;
}

export interface Graph {
  readonly lines: readonly string[];
  /** The affected or downstream nodes that did not fit, and the edges between drawn nodes that did not. */
  readonly nodesLeftOut: number;
  readonly edgesLeftOut: number;
}

/** Each affected node with what feeds it and all that it feeds, the worst first, for as long as there is room. */
export function graphOf({ nodes, edges }: Lineage): Graph | undefined {
  const [next, previous] = [neighboursOf(edges), neighboursOf(edges.map(([from, to]) => [to, from]))];
  const lines = new Map(nodes.map((node) => [node.id, nodeLine(node)]));
  const groups = nodes
    .flatMap(({ id, verdict }) =>
      verdict ? { id, rank: VERDICTS.indexOf(verdict), beyond: reachable([id], next) } : [],
    )
    .sort((a, b) => a.rank - b.rank || b.beyond.size - a.beyond.size)
    .map(({ id, beyond }) => [id, ...beyond, ...(previous.get(id) ?? [])]);
  if (groups.length === 0) return undefined;

  const shown = new Set<string>();
  const fits = (ids: readonly string[]): boolean => {
    const all = [...new Set([...shown, ...ids])];
    return all.length <= MOST_NODES && Buffer.byteLength(all.map((id) => lines.get(id)).join("\n")) <= MOST_BYTES;
  };
  for (const group of groups) {
    const whole = fits(group);
    // A pipeline is drawn whole or not at all, since half of one misleads. Only the first may be cut, so that something
    // shows.
    if (whole || shown.size === 0) for (const id of group) if (whole || fits([id])) shown.add(id);
    if (!whole) break;
  }

  const drawn = nodes.filter(({ id }) => shown.has(id));
  const among = edges.filter(([from, to]) => shown.has(from) && shown.has(to));
  return {
    lines: [
      "flowchart LR",
      ...[...new Set(drawn.map(styleOf))].map((style) => `classDef ${className(style)} ${STYLES[style]},color:#1f2328`),
      ...[...shown].map((id) => lines.get(id)!),
      ...among.slice(0, MOST_EDGES).map(([from, to]) => `${from} --> ${to}`),
    ],
    nodesLeftOut: nodes.filter(({ id, verdict, downstream }) => (verdict || downstream) && !shown.has(id)).length,
    edgesLeftOut: Math.max(0, among.length - MOST_EDGES),
  };
}
