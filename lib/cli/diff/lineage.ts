import { locationOf } from "../../model/tables/paths";
import type { Dataset } from "../../formats/render/datasets";
import { isUnknown } from "../../model/arguments/unknown";
import type { ComparedJob } from "./jobs";
import { isAffected, type ItemDiff, type Lineage, type LineageNode } from "./report";
import type { ComparedTable } from "./tables";
import { mayBeSamePath } from "./values";

export type Neighbours = ReadonlyMap<string, readonly string[]>;

/** For each node, those that its edges lead to. */
export function neighboursOf(edges: Lineage["edges"]): Neighbours {
  const next = new Map<string, string[]>();
  for (const [from, to] of edges) next.set(from, [...(next.get(from) ?? []), to]);
  return next;
}

/** What lies beyond these nodes, the nearest first. */
export function reachable(ids: readonly string[], next: Neighbours): Set<string> {
  const found = new Set(ids.flatMap((id) => next.get(id) ?? []));
  for (const id of found) for (const beyond of next.get(id) ?? []) found.add(beyond);
  return found;
}

function matches(pattern: string, topic: string): boolean {
  try {
    return new RegExp(`^(?:${pattern})$`).test(topic);
  } catch {
    // Java has patterns that JavaScript lacks.
    return false;
  }
}

type Node = Omit<LineageNode, "downstream">;

function itemNode(id: string, kind: string, item: Omit<ItemDiff, "downstream">): Node {
  return { id, kind, name: item.name, ...(isAffected(item) && { verdict: item.verdict, change: item.change }) };
}

export const jobId = (index: number): string => `j${index}`;
export const tableId = (index: number): string => `t${index}`;

/** The whole stack's graph, with the jobs and tables that are removed still in it. */
export function lineageOf(jobs: readonly ComparedJob[], tables: readonly ComparedTable[]): Lineage {
  const nodes = [
    ...jobs.map(({ diff }, index) => itemNode(jobId(index), "job", diff)),
    ...tables.map((table, index) => itemNode(tableId(index), "hudi", table)),
  ];
  const keyOf = ({ connector, place }: Pick<Dataset, "connector" | "place">): string =>
    `${connector} ${connector === "hudi" ? locationOf(place) : place}`;
  const ids = new Map(tables.map(({ path }, index) => [keyOf({ connector: "hudi", place: path }), tableId(index)]));

  /** An export spells out the path that a removed job wrote, while the render may not know that table's. */
  const onlyCandidate = ({ connector, place }: Dataset): string | undefined => {
    const fit = ({ path }: ComparedTable): boolean => isUnknown(path + place) && mayBeSamePath(path, place);
    return connector === "hudi" && tables.filter(fit).length === 1 ? tableId(tables.findIndex(fit)) : undefined;
  };
  const idOf = (dataset: Dataset): string => {
    const known = ids.get(keyOf(dataset)) ?? onlyCandidate(dataset);
    if (known !== undefined) return known;
    const id = `d${nodes.length - jobs.length - tables.length}`;
    nodes.push({ id, kind: dataset.connector, name: dataset.name });
    ids.set(keyOf(dataset), id);
    return id;
  };

  const topics = jobs.flatMap(({ writes }) => writes).filter(({ connector }) => connector === "kafka");
  const all = jobs.flatMap(({ reads, writes }, index) => [
    ...reads
      .flatMap((read) => [read, ...(read.pattern ? topics.filter(({ place }) => matches(read.place, place)) : [])])
      .map((read) => [idOf(read), jobId(index)] as const),
    ...writes.map((write) => [jobId(index), idOf(write)] as const),
  ]);
  const edges = [...new Map(all.map((edge) => [edge.join(), edge])).values()];
  const affected = nodes.filter(({ verdict }) => verdict !== undefined).map(({ id }) => id);
  const downstream = reachable(affected, neighboursOf(edges));
  return { nodes: nodes.map((node) => ({ ...node, downstream: downstream.has(node.id) })), edges };
}
