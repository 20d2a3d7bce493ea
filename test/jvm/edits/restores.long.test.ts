/** Generated edits on running jobs: Flink's own serializers say whether the state that the preview keeps restores. */
import { VERSION_PAIRS } from "../../../lib/model/versions/releases";
import { Session } from "../support/session";
import { Edited } from "./support/edited";
import { COUNT, pairs, SEED, specOf, sqlOf } from "./support/pairs";

/** Each takes seconds. */
const RESTORED = 60;

/** Rows that meet in joins and groups, and pass most filters. */
function recordsOf({ format, upsert }, round: number) {
  return [1, 2].map((id) => {
    const row = { id, k: 3 - id, n: 6 + round + id, s: id === 1 ? "paid" : "a", ts: `2026-01-0${round} 00:0${id}:00` };
    if (upsert) return { key: JSON.stringify({ id }), value: JSON.stringify(row) };
    return format ? { op: "c", after: row } : row;
  });
}

async function round(run: Edited, number: number, sources = run.spec.sources): Promise<void> {
  for (const [name, args] of Object.entries(sources)) await run.send(name, recordsOf(args, number));
  // An outer join may give a NULL key.
  await run.deploy({ settings: { "table.exec.sink.not-null-enforcer": "DROP" } });
  await run.catchUp(Object.keys(sources).length * 2);
}

describe.each(VERSION_PAIRS)("on Flink $flink", (versions) => {
  const judged = [];
  let session;
  afterAll(() => session?.close());

  beforeAll(async () => {
    for (const { name, before, after } of pairs(COUNT, SEED).slice(0, RESTORED)) {
      // A JVM keeps the classes that Flink generates for each job.
      if (judged.length % 40 === 0) session = (session?.close(), new Session({ versions, sets: [] }));
      const run = new Edited(session, specOf(before));
      run.heedsRules = false;
      await round(run, 1);
      await run.suspend();
      const { state } = await run.change(specOf(after));
      const failure = await round(run, 2).then(
        () => run.crash(),
        ({ message }) => message,
      );
      const passed = !Object.values(state).includes("incompatible");
      judged.push({ edit: name, before: sqlOf(before), after: sqlOf(after), passed, failure });
    }
  }, RESTORED * 30_000);

  test("each edit that the preview passes restores, and takes more rows", () =>
    expect(judged.filter(({ passed, failure }) => passed && failure)).toEqual([]));

  test("the runner refuses the others by name, and leaves none for a serializer to refuse", () => {
    const failed = judged.filter(({ failure }) => failure);
    expect(failed.length).toBeGreaterThan(RESTORED / 30);
    expect(failed.filter(({ failure }) => !/cannot restore .* [\w-]+:[\w+>#]+: /.test(failure))).toEqual([]);
    const restored = judged.length - failed.length;
    const passed = judged.filter((each) => each.passed).length;
    process.stdout.write(`Flink ${versions.flink}: ${judged.length} edits, ${restored} restored, ${passed} passed\n`);
  });
});
