/** An audit against the job that has ingested the same records, at two sizes. */
import { join } from "node:path";
import { STREAMING_SETTING } from "../../lib/model/workloads/repairs";
import { scratch, writeJson } from "../jvm/support/jvm";
import { bootstrapServers, createTopic, deleteTopic, produce } from "../jvm/support/kafka/client";
import { Session } from "../jvm/support/session";
import { waitFor } from "../jvm/support/wait";
import { current } from "./baseline";
import { row } from "./changes";
import { report, sideBySide } from "./measure";
import { renderedJob } from "./tables";

const RECORDS = 1_000_000;
const VERSIONS = 2;
const BATCH = 50_000;
const PATIENCE_MS = 3_600_000;

interface Audited {
  readonly tables: readonly { keys: number; missing: { count: number }; stale: { count: number } }[];
}

async function secondsFor(records: number): Promise<{ ingest: number; audit: number }> {
  const [topic, keys, folder] = [`audit-${records}`, records / VERSIONS, scratch("audit")];
  await createTopic(topic, 2);
  for (let first = 0; first < records; first += BATCH) {
    const ids = Array.from({ length: BATCH }, (_, at) => first + at);
    await produce(
      topic,
      ids.map((at) => ({ value: JSON.stringify(row((at * 7919) % keys, Math.floor(at / keys))), partition: at % 2 })),
    );
  }
  const job = await renderedJob(current("audit"), { topic, bootstrapServers: bootstrapServers() }, "lake/target");
  const text = job.fileFor(join(folder, "table")).replaceAll("s3a://acme/flink/lake/copy", `file://${folder}`);
  const file = writeJson("job.json", JSON.parse(text) as object);
  const inOwnJvm = (work: (session: Session) => Promise<unknown>) => () => async () => {
    const session = new Session({ env: job.jvm });
    await work(session).finally(() => session.close());
  };

  const { ingest } = await sideBySide(1, {
    ingest: inOwnJvm(async (session) => {
      await session.ask({ do: "start", file }, { ...job.cluster(), "execution.checkpointing.interval": "1 min" });
      await waitFor("the records", async () => (await session.ask<number>({ do: "read" })) >= records, PATIENCE_MS);
      await session.ask({ do: "stop", folder: `file://${folder}/savepoints` });
    }),
  });
  const settings = Object.entries(job.cluster()).filter(([key]) => !STREAMING_SETTING.test(key));
  const { audit } = await sideBySide(1, {
    audit: inOwnJvm(async (session) => {
      const [found] = (await session.ask<Audited>({ do: "audit", file }, Object.fromEntries(settings))).tables;
      if (found?.keys !== keys || found.missing.count + found.stale.count > 0) throw new Error(JSON.stringify(found));
    }),
  });
  await deleteTopic(topic);
  return { ingest: ingest.seconds, audit: audit.seconds };
}

export async function audit(): Promise<void> {
  const [small, large] = [await secondsFor(RECORDS), await secondsFor(10 * RECORDS)];
  report("an audit of a million records, against their ingest", small.audit, small.ingest, "s", { atMost: 1 });
  report("an audit of ten million, against their ingest", large.audit, large.ingest, "s", { atMost: 1 });
  report("an audit of ten million, against one of a million", large.audit, small.audit, "s", { atMost: 10 });
}
