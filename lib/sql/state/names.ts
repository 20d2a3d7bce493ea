import { perJob } from "../../model/workloads/per-job";
import type { AnalysedInsert } from "../analysis";
import { type Operator, operatorsOf } from "./operators";

/**
 * Every name by which `restore.drop` can mean each operator, the shortest first: `join:customers+orders`, then with
 * `>` and a sink, then with `#` and its place among the like operators of that INSERT.
 */
export const namesOf = perJob((job): ReadonlyMap<Operator, readonly string[]> => {
  const counts = new Map<AnalysedInsert, Map<string, number>>();
  return new Map(
    operatorsOf(job).map((operator) => {
      const name = `${operator.kind}:${operator.tables.join("+")}`;
      const exact = operator.inserts.flatMap((insert) => {
        const seen = counts.get(insert) ?? counts.set(insert, new Map()).get(insert)!;
        const sink = `${name}>${insert.target.name}`;
        return [sink, `${sink}#${seen.set(name, (seen.get(name) ?? 0) + 1).get(name)}`];
      });
      return [operator, [name, ...exact]];
    }),
  );
});
