import type { WorkloadAmounts } from "../../formats/render/resources";
import { pairUp } from "../diff/comparison";
import type { ResourcesDiff } from "../diff/report";
import type { Snapshot } from "../diff/snapshot";
import { resourcesOf, totalOf } from "./requests";

/** A workload that one side cannot count is left out of both, so that it does not seem to come or go. */
export function compareResources(before: Snapshot, after: Snapshot): ResourcesDiff {
  const sides = [before, after].map(({ workloads }) => resourcesOf(workloads));
  const uncounted = [...new Set(sides.flatMap((side) => side.uncounted))];
  const [was = [], is = []] = sides.map(({ workloads }) => workloads.filter(({ name }) => !uncounted.includes(name)));
  const isNamesake = (a: WorkloadAmounts, b: WorkloadAmounts): boolean => a.name === b.name && a.kind === b.kind;
  const isSame = (a: WorkloadAmounts, b: WorkloadAmounts): boolean => JSON.stringify(a) === JSON.stringify(b);
  const workloads = pairUp(was, is, [isSame, isNamesake]).filter(
    (pair) => !pair.before || !pair.after || !isSame(pair.before, pair.after),
  );
  return { before: totalOf(was), after: totalOf(is), workloads, uncounted };
}
