/** `npm run demo`: the root project on the local cluster, with the table before and after compaction. */
import { PulumiStack, waitFor } from "./local";
import { typescript } from "../jvm/support/sandbox";
import { withCluster } from "./local/launch";
import { messageOf } from "../jvm/support/wait";
import { CHECKOUT } from "../../tools/engines";
import { maintain, prepareLake, succeeded } from "./support/lake";
import { storedTable } from "./support/stored-table";
import { ids, ticket, TicketTopic } from "./support/tickets";

const LAKE = "demo";
const PATH = `s3a://${LAKE}/warehouse/${LAKE}/dwd_ticket`;

function say(text: string): void {
  console.log(`\n== ${text}`);
}

async function show(topic: TicketTopic): Promise<void> {
  const rows = await topic.arrived(PATH);
  const { logFiles, parquetFiles, pendingPlans } = await storedTable(PATH);
  console.log(`${rows.length} rows, each the newest version of its ticket. The first five:`);
  console.table(rows.slice(0, 5));
  console.log(
    `${logFiles.length} log files, ${parquetFiles.length} Parquet files, ${pendingPlans.length} pending plans:`,
  );
  for (const file of [...logFiles, ...parquetFiles]) console.log(`  ${file}`);
}

async function demo(): Promise<void> {
  const config = { ...(await prepareLake(LAKE, 2)), checkpointInterval: "5 s", compactEvery: "10 s" };
  const stack = await PulumiStack.create(CHECKOUT, { name: LAKE, config });
  const topic = new TicketTopic(LAKE);

  say("pulumi up, which returns when the job runs (a minute or two)");
  console.log((await succeeded(LAKE, stack.up("--skip-preview"))).changes);

  say("Sending 10,000 tickets at version 2, then every other one at version 3, then all at the stale version 1");
  const all = ids(0, 10_000);
  await topic.send([
    ...all.map((id) => ticket(id, 2)),
    ...all.filter((id) => id % 2 === 0).map((id) => ticket(id, 3)),
    ...all.map((id) => ticket(id, 1)),
  ]);
  await waitFor("the writer to plan a compaction", async () => {
    await topic.send([ticket(0, 1)]);
    return (await storedTable(PATH)).pendingPlans.length > 0;
  });

  say("Before compaction");
  await show(topic);

  say("Running a Job from the CronJob, beside the live writer");
  console.log((await maintain(LAKE, "ticket-compaction")).join("\n"));

  say("After compaction (log files stay until they pass the table's retention)");
  await show(topic);

  say("pulumi destroy, which takes a savepoint and keeps the table");
  console.log((await succeeded(LAKE, stack.destroy("--skip-preview"))).changes);
}

const inCluster = process.env.FLINK_HUDI_RUN !== undefined;
(inCluster ? demo().then(() => 0) : withCluster(typescript(__filename))).then(
  (code) => process.exit(code),
  (error) => {
    console.error(messageOf(error));
    process.exit(1);
  },
);
