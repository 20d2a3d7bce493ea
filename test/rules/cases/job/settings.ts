import { set } from "../../builders/job-scripts";

export const CASES = {
  "job/dropped-nulls": {
    broken: [set({ "table.exec.sink.not-null-enforcer": "drop" })],
    held: [set({ "table.exec.sink.not-null-enforcer": "ERROR" })],
  },
  "job/duration-unit": {
    broken: [set({ "table.exec.state.ttl": 604800 }), set({ "execution.checkpointing.interval": 60 })],
    held: [0, 86400000, "604800 s"].map((ttl) =>
      set({ "table.exec.state.ttl": ttl, "execution.checkpointing.interval": 60000 }),
    ),
  },
};
