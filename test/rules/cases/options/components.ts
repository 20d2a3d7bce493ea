/** Changes to the README's pipeline that break each rule, and changes that come close and do not. */
import { flink, options, source } from "../../builders/components";

export const CASES = {
  "options/invalid-value": {
    broken: [
      flink({ "table.exec.state.ttl": "1.5h" }),
      flink({ "taskmanager.memory.managed.size": "2Gi" }),
      options({ "table.type": "MOR" }),
      source({ options: { "scan.startup.mode": "earliest" } }),
    ],
    held: [flink({ "table.exec.state.ttl": "60S", "taskmanager.memory.managed.size": "1 gb" })],
  },
};
