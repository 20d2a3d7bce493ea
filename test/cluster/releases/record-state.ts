/**
 * Stores a stack as this release deploys it, for stored-state.test.ts. Run it once for each release:
 * `npx tsx test/cluster/run.ts --exec npx tsx test/cluster/releases/record-state.ts`
 */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CHECKOUT } from "../../../tools/engines";
import { edits, IDLE, job, lakeName, Pipeline, source, table } from "../support/pipeline";

/** The jar, line numbers and field owners are most of the state's size, and none of its meaning. */
function slim(key: string, value: unknown): unknown {
  if (key.endsWith(".jar")) return "";
  return ["sourcePosition", "stackTrace", "managedFields"].includes(key) ? undefined : value;
}

async function record(): Promise<void> {
  const { version } = JSON.parse(readFileSync(join(CHECKOUT, "package.json"), "utf8")) as { version: string };
  const lake = lakeName("stored");
  const columns = { detail: "ROW<id INT, tags ARRAY<VARCHAR(9)>>" };
  const sql =
    "CREATE VIEW `open` AS SELECT * FROM ods_ticket WHERE status = 'open'; INSERT INTO dwd_ticket SELECT * FROM `open`";
  const pipeline = await Pipeline.create(
    lake,
    edits(
      IDLE,
      source({ columns }),
      table({ columns }),
      job({ sql, serviceAccount: { annotations: { role: "writer" } } }),
    ),
  );
  await pipeline.up();
  const stored = { lake, spec: pipeline.spec, state: await pipeline.stack.export() };
  writeFileSync(join(__dirname, "fixtures", `${version}.json`), `${JSON.stringify(stored, slim, 1)}\n`);
  await pipeline.destroy();
  await pipeline.stack.query("stack", "rm", "--yes");
}

record().catch((error: unknown) => {
  console.error(error);
  process.exit(1);
});
