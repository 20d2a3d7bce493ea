/** Changes to the README's pipeline that break each rule, and changes that come close and do not. */
import { job } from "../../builders/components";

export const CASES = {
  "change/state-compatibility": {
    broken: [job({ restore: { for: "0123456789ab", from: "startFrom" } }), job({ existing: true })],
    held: [{}],
  },
};
