const ignoring = "'connector' = 'kafka', 'topic' = 't', 'format' = 'json', 'json.ignore-parse-errors' = 'true'";

export const CASES = {
  "kafka/bad-records": {
    broken: [
      { source: { options: { "json.ignore-parse-errors": true } } },
      { source: { topic: "t", deadLetterTopic: "t" } },
      { source: { topic: "t", skipRecords: [{ topic: "other", partition: 0, offset: 1 }] } },
      { script: `CREATE TABLE t (id INT) WITH (${ignoring}); SELECT id FROM t;`, level: "warn" },
    ],
    held: [{ source: { topic: "t", deadLetterTopic: "dead", skipRecords: [{ topic: "t", partition: 0, offset: 1 }] } }],
  },
};
