const facts = { defaultedColumns: ["status"] };

export const CASES = {
  "kafka/null-as-default": {
    broken: [{ source: { format: "debezium-json", facts } }],
    held: [{ source: { format: "debezium-json" } }, { source: { format: "canal-json", facts } }],
  },
};
