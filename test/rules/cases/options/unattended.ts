/** Options that look as if they started something, and one that only looks wrong. */
import { options } from "../../builders/components";
import { hudi } from "../../builders/hudi-scripts";

export const CASES = {
  "options/invalid-value": { held: [hudi({ "write.merge.max_memory": 0 })] },
  "options/no-effect": {
    broken: [
      options({ "clustering.schedule.enabled": true }),
      hudi({ "hoodie.partition.ttl.strategy.days.retain": 7 }),
    ],
    held: [
      options({ "clustering.schedule.enabled": true, "clustering.async.enabled": true }),
      hudi({ "hoodie.partition.ttl.strategy.days.retain": 7, "hoodie.partition.ttl.inline": true }),
    ],
  },
};
