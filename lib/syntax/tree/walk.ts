import type { SyntaxNode } from "./index";

export type NodeOf<Kind extends SyntaxNode["kind"]> = Extract<SyntaxNode, { kind: Kind }>;

function collect(value: unknown, found: SyntaxNode[]): void {
  if (Array.isArray(value)) for (const item of value) collect(item, found);
  else if (typeof value === "object" && value !== null && "kind" in value) found.push(value as SyntaxNode);
}

/** The nodes directly inside a node, in written order. */
export function childrenOf(node: SyntaxNode): SyntaxNode[] {
  const found: SyntaxNode[] = [];
  collect(Object.values(node), found);
  return found.sort((a, b) => a.start - b.start);
}

/**
 * A node and all inside it, parents first and in written order, with no recursion.
 *
 * @param enter whether to visit the parts of a node below the root; the node itself is visited either way
 */
export function* walk(root: SyntaxNode, enter: (node: SyntaxNode) => boolean = () => true): Generator<SyntaxNode> {
  const pending = [root];
  for (let node; (node = pending.pop());) {
    yield node;
    if (node === root || enter(node)) for (const child of childrenOf(node).reverse()) pending.push(child);
  }
}

/** The nodes of one kind that `walk` visits. */
export function nodesOf<Kind extends SyntaxNode["kind"]>(
  root: SyntaxNode,
  kind: Kind,
  enter?: (node: SyntaxNode) => boolean,
): NodeOf<Kind>[] {
  const found: NodeOf<Kind>[] = [];
  for (const node of walk(root, enter)) if (node.kind === kind) found.push(node as NodeOf<Kind>);
  return found;
}
