import { rendered } from "../../support/pipeline";

test("every kind of column reaches the DDL, with the user's text quoted", async () => {
  const { sql } = await rendered({
    source: {
      rateLimit: undefined,
      comment: "it's raw",
      columns: [
        { name: "a`b", type: "row<user string 'who'>", comment: "line\n'two'" },
        { name: "offset", type: "BIGINT", metadata: true, virtual: true },
        { name: "at", type: "TIMESTAMP_LTZ(3)", metadata: "timestamp" },
        { name: "next", expression: "`offset` + 1 -- one more", comment: "computed" },
      ],
      watermark: { column: "at", delay: "1500 ms" },
      options: { "json.ignore-parse-errors": false, "properties.client.id": "it's ${x} $(y)" },
    },
  });

  expect(sql).toContain(`CREATE TABLE \`ods_ticket\` (
  \`a\`\`b\` ROW<\`user\` STRING 'who'> COMMENT 'line
''two''',
  \`offset\` BIGINT METADATA FROM 'offset' VIRTUAL,
  \`at\` TIMESTAMP_LTZ(3) METADATA FROM 'timestamp',
  \`next\` AS \`offset\` + 1 COMMENT 'computed',
  WATERMARK FOR \`at\` AS \`at\` - INTERVAL '1.5' SECOND
) COMMENT 'it''s raw' WITH (`);
  expect(sql).toContain("'properties.client.id' = 'it''s ${x} $(y)'");
});

test("a Hudi table declares small integers as the INT that it stores", async () => {
  const columns = { id: "SMALLINT NOT NULL", flags: "ARRAY<TINYINT>" };
  const { sql } = await rendered({ table: { columns, primaryKey: ["id"], precombineField: "id", partitionBy: [] } });
  expect(sql).toContain("`id` INT NOT NULL,\n  `flags` ARRAY<INT>,");
});

test("a source's columns are declared nullable, so that a missing value reaches the sink as NULL and not as -1", async () => {
  const { sql } = await rendered();
  expect(sql.match(/`ticket_id` BIGINT.*/g)).toEqual(["`ticket_id` BIGINT,", "`ticket_id` BIGINT NOT NULL,"]);
});

test("an appended table with no key says so to Hudi 1.2", async () => {
  const { sql } = await rendered({
    table: { primaryKey: [], index: undefined, options: { "write.operation": "insert" } },
  });
  expect(sql).toContain("'hoodie.datasource.write.recordkey.field' = '',");
});
