/** Moves a filter towards the tables, as the planner does. Where the planner may or may not, it stands in both places. */
import {
  type Flow,
  idOf,
  isSlot,
  isWindowed,
  lineageOf,
  type Node,
  operationOf,
  rewritten,
  type Slot,
  slotsIn,
  type Term,
} from "./plan";

function conjunctsIn(term: Term): Term[] {
  return !isSlot(term) && term.operation === "AND" ? term.args.flatMap(conjunctsIn) : [term];
}

/** Whether it may hold a column to one value, which the planner then puts in the column's place. */
function mayPin(term: Term): boolean {
  if (isSlot(term)) return true;
  const { operation, args } = term;
  if (operation === "LIKE") return !/[%_]/.test(operationOf(args[1]!));
  if (/^(=|IS NOT DISTINCT FROM)$/.test(operation)) return args.some((arg) => slotsIn(arg).length === 0);
  if (operation === "IN") return args.length === 2;
  if (operation === "BETWEEN") return idOf(args[1]!) === idOf(args[2]!);
  return /^(NOT|IS (NULL|TRUE|FALSE))$/.test(operation);
}

/** The term as one input of the node has it, if it reads nothing else. */
function lowered(term: Term, input: number, below = (slot: Slot) => slot.below[input]): Term | undefined {
  const readable = slotsIn(term).every((slot) => below(slot) !== undefined);
  return readable ? rewritten(term, (part) => (isSlot(part) ? below(part) : undefined)) : undefined;
}

/** The same condition on the other side of a join, if it reads only keys. */
function mirrored(node: Node, term: Term, input: number): Term | undefined {
  const own = node.keys[input]!.map(idOf);
  return lowered(term, input, ({ below }) => below[input] && node.keys[1 - input]![own.indexOf(idOf(below[input]))]);
}

function pads({ variety }: Node, input: number): boolean {
  return variety.endsWith("full") || variety.endsWith(input === 0 ? "right" : "left");
}

/** Makes an equality between a join's sides one of its keys. */
function addedAsKey(node: Node, term: Term): boolean {
  if (isSlot(term) || !/^(=|IS NOT DISTINCT FROM)$/.test(term.operation)) return false;
  const reads = term.args.filter((arg) => slotsIn(arg).length > 0);
  const sides = [0, 1].map((input) => reads.flatMap((arg) => lowered(arg, input) ?? []));
  if (sides.some((side) => side.length !== 1)) return false;
  sides.forEach(([key], input) => node.keys[input]!.push(key!));
  if (term.operation !== "=") node.conditions.push(term);
  return true;
}

function pushIntoSide(node: Node, term: Term, input: number, sure: boolean): void {
  push(node.inputs[input]!, lowered(term, input)!, sure);
  const other = mirrored(node, term, input);
  if (other) push(node.inputs[1 - input]!, other, false);
}

/** Gives whether it is gone from the join's result. */
function pushIntoJoin(node: Node, term: Term, sure: boolean): boolean {
  const regular = node.variety.startsWith("regular");
  const read = [0, 1].filter((input) => slotsIn(term).some(({ below }) => below[input]));
  if (read.some((input) => pads(node, input))) {
    // Such a filter can make an outer join an inner one.
    if (operationOf(term) !== "IS NULL") node.doubts.push(term);
    return false;
  }
  if (read.length === 1) {
    pushIntoSide(node, term, read[0]!, sure && regular);
    return regular;
  }
  if (sure && addedAsKey(node, term)) return true;
  if (!regular || !sure) node.doubts.push(term);
  // The planner derives a filter for each side from an OR, and drops a whole side for a constant that is false.
  else if (read.length === 0 || lineageOf(term).some((part) => operationOf(part) === "OR"))
    for (const { filters } of node.inputs) filters.push({ term: { operation: idOf(term), args: [] }, sure: false });
  return false;
}

/** Gives whether it is gone from the node's result, and whether the planner may put it ahead of the node. */
function pushInto(node: Node, term: Term, sure: boolean): { gone: boolean; mayPass?: boolean } {
  if (node.kind === "join") return { gone: pushIntoJoin(node, term, sure) };
  if (node.kind === "union") {
    node.inputs.forEach((input, at) => push(input, lowered(term, at)!, sure));
    return { gone: true };
  }
  const ahead = node.inputs[0] && lowered(term, 0);
  if (!ahead) return { gone: node.kind === "rank" && node.conditions.push(term) > 0 };
  const keys = node.keys[0]!.map(idOf);
  if (node.kind !== "map" && !slotsIn(term).every((slot) => keys.includes(idOf(slot)))) return { gone: false };
  const onWindow = lineageOf(ahead).some((part) => operationOf(part).startsWith("window_"));
  if (onWindow) node.doubts.push(term);
  const gone = node.kind === "aggregate" && keys.length > 0 && !isWindowed(node.keys[0]!);
  push(node.inputs[0]!, ahead, sure && gone);
  return { gone, mayPass: true };
}

function push(flow: Flow, term: Term, given: boolean): void {
  const sure = given && !lineageOf(term).some((part) => !isSlot(part) && part.fixed && part.operation !== "PROCTIME");
  const { gone, mayPass } = pushInto(flow.node, term, sure);
  if (!gone || !sure) flow.filters.push({ term, sure: sure && !mayPass });
}

function note(term: Term): void {
  const test = { id: idOf(term), pins: mayPin(term) };
  const slots = new Set(slotsIn(term));
  // The set grows as it is read. What an aggregate makes is left out, since its result says nothing of its arguments.
  for (const { tests, below } of slots) {
    tests.push(test);
    for (const slot of below.flatMap((part) => (part ? slotsIn(part) : []))) slots.add(slot);
  }
}

export function addFilter(flow: Flow, condition: Term): void {
  for (const term of conjunctsIn(condition)) {
    note(term);
    push(flow, term, true);
  }
}

/** Takes the `ON` of a join. */
export function addJoinCondition(flow: Flow, condition: Term): void {
  const { node } = flow;
  const rest = conjunctsIn(condition).filter((term) => !addedAsKey(node, term));
  for (const term of rest) {
    const input = [0, 1].find((side) => pads(node, side) && !pads(node, 1 - side) && lowered(term, side));
    note(term);
    if (!pads(node, 0) && !pads(node, 1)) push(flow, term, true);
    else if (input !== undefined && node.variety.startsWith("regular"))
      push(node.inputs[input]!, lowered(term, input)!, true);
    else node.conditions.push(term);
  }
}
