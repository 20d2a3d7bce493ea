import { scratch } from "../jvm/support/jvm";
import { baseline, type Build } from "./baseline";
import { report, sideBySide } from "./measure";
import { rowsPerSecond } from "./streaming";
import { copyOf, type Load, rendered } from "./tables";

const KEYS = 4_000_000;
const BATCH = 3_000_000;
const ENDLESS = 1e12;
const MOVED = 1_000_000;
/** For the sides that their own pod's heap does not hold. */
const LARGE_HEAP_MIB = 6144;

/** A common recipe for a streamed table. */
const COPY_ON_WRITE = {
  tableType: "COPY_ON_WRITE",
  index: { type: "bucket", buckets: 256 },
  options: {
    "hoodie.parquet.compression.codec": "snappy",
    "write.tasks": 6,
    "write.task.max.size": 2048,
    "write.precombine": true,
    "clean.async.enabled": true,
    "clean.retain_commits": 3,
    "hoodie.keep.min.commits": 4,
    "hoodie.keep.max.commits": 8,
  },
};

async function loaded(edits: Partial<Load>, build?: Build) {
  const job = (rows: number, round: number) => rendered({ keys: KEYS, rows, round, ...edits }, build);
  const [full, load, batch, stream] = [
    scratch("table"),
    await job(KEYS, 0),
    await job(BATCH, 1),
    await job(ENDLESS, 1),
  ];
  await load.write(full);
  return {
    streamed: (own = {}) => rowsPerSecond((settings) => stream.write(copyOf(full), { ...settings, ...own })),
    inOneCommit: () => {
      const path = copyOf(full);
      return () => batch.write(path);
    },
  };
}

/** What it costs to know where each row is, and to move every row that is updated. */
export async function moves(): Promise<void> {
  const side = async (shift: number, facts: object) => {
    const table = { index: { type: "state" }, partitionBy: ["part"], facts };
    const job = (round: number) =>
      rendered({ keys: MOVED, rows: MOVED, round, table, part: `CAST(MOD(id + ${round * shift}, 4) AS STRING)` });
    const [full, load, update] = [scratch("table"), await job(0), await job(1)];
    await load.write(full);
    return () => {
      const path = copyOf(full);
      return () => update.write(path);
    };
  };
  const { stable, staying, moving } = await sideBySide(1, {
    stable: await side(0, { stableColumns: ["part"] }),
    staying: await side(0, {}),
    moving: await side(1, {}),
  });
  report("upserts that could move, against a stable partition column", staying.seconds, stable.seconds, "s");
  report("upserts that all move, against the same", moving.seconds, stable.seconds, "s");
}

export async function upserts(): Promise<void> {
  const defaults = await loaded({});
  const [released, discarding] = [
    await loaded({ heapMib: LARGE_HEAP_MIB }, baseline("upserts")),
    await loaded({ discards: true }),
  ];
  const rate = await defaults.streamed();
  report("upserts, against the defaults of commit 43eec56", rate, await released.streamed(), "rows/s", {
    atLeast: 1.3,
  });
  report(
    "upserts, against a sink that discards",
    rate,
    await discarding.streamed({ "execution.checkpointing.interval": "15 s" }),
    "rows/s",
  );
  // The recipe takes as long again.
  if (process.env.BENCH_WITHOUT_RECIPE) return;

  const recipe = await loaded({ table: COPY_ON_WRITE, job: { taskManager: { slots: 6 } }, heapMib: LARGE_HEAP_MIB });
  report("upserts, against copy-on-write", rate, await recipe.streamed(), "rows/s", { atLeast: 3 });

  // Copy-on-write at its best: it rewrites the table once.
  const { ours, theirs } = await sideBySide(1, { ours: defaults.inOneCommit, theirs: recipe.inOneCommit });
  report("upserts in one commit, against copy-on-write", BATCH / ours.seconds, BATCH / theirs.seconds, "rows/s");
}
