/** test/jvm/queries has the connector judge many more. */
import { kafka, script } from "../../builders/job-scripts";

const CHANGES = { format: "debezium-json" };

export const CASES = {
  "kafka/table": {
    broken: [script({ source: { key: "ticket_id" } }), kafka({ format: undefined })],
    held: [
      kafka(CHANGES, { source: { key: "ticket_id" } }),
      kafka({ format: "${format}" }, { source: { key: "ticket_id" } }),
    ],
  },
};
