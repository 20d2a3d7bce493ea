/** Finds which columns each node must pass on, as the planner does before it drops the others. */
import { type Flow, type Node, slotsIn, type Term, type Use } from "./plan";

const DECIDES: Use = { fills: new Set(), decides: true, sure: true };

function need(term: Term, use: Use): void {
  for (const slot of slotsIn(term)) {
    const { fills = [], decides = false, sure = false } = slot.use ?? {};
    slot.use = { fills: new Set([...fills, ...use.fills]), decides: decides || use.decides, sure: sure || use.sure };
  }
}

/** Marks as used the columns of a node that hold these terms of an input. */
function keep(node: Node, input: number, terms: readonly Term[]): void {
  const read = new Set(terms.flatMap(slotsIn));
  for (const slot of node.slots) {
    const below = slot.below[input];
    if (below && terms.includes(below)) need(slot, DECIDES);
    else if (below && read.has(below as never))
      need(slot, { ...DECIDES, sure: node.kind === "rank" && isOrder(node, below) });
  }
  for (const term of terms) need(term, DECIDES);
}

function isOrder({ order }: Node, term: Term): boolean {
  return order.some((item) => "args" in item && item.args.includes(term));
}

function visit({ node, filters }: Flow): void {
  for (const { term, sure } of filters) need(term, { ...DECIDES, sure });
  for (const term of node.conditions) need(term, DECIDES);
  for (const term of node.doubts) need(term, { ...DECIDES, sure: false });
  node.inputs.forEach((_, input) => keep(node, input, [...node.keys[input]!, ...(input === 0 ? node.order : [])]));
  for (const { use, below, made } of node.slots) {
    if (use && made) need(made, { ...DECIDES, sure: use.sure });
    if (use) for (const term of below) if (term) need(term, use);
  }
  node.inputs.forEach(visit);
}

/** @param columns The sink's column that each field fills. */
export function markUses(flow: Flow, columns: readonly string[]): void {
  flow.fields.forEach(({ term }, at) => need(term, { fills: new Set([columns[at]!]), decides: false, sure: true }));
  visit(flow);
}
