/** The max parallelism that the runner gives a job, by what Flink then restores. */
import { Lake } from "../support/lake";
import { Session } from "../support/session";
import { outcomeOf, rendered, restores, run, TTL_SWITCHED } from "./support/restores";

const COPY = "INSERT INTO appended SELECT id, n FROM events";
const SUM = { sql: "INSERT INTO appended SELECT id, SUM(n) FROM events GROUP BY id", stateTtl: "forever" };

let session: Session;
beforeAll(() => void (session = new Session()));
afterAll(() => session.close());

/** As release 0.1.0 ran it. */
const withFlinksOwn = (job) => ({ ...job, file: { ...job.file, maxParallelism: undefined } });
const lastLogged = () => session.log.findLast((line) => line.includes("max parallelism"));

test("a new job goes from a parallelism of 4 to 200", async () => {
  const outcome = await outcomeOf(session, { sql: COPY, parallelism: 4 }, { sql: COPY, parallelism: 200 });
  expect(outcome).toEqual({ restores: true, refusedBy: [] });
});

test("state with Flink's own max parallelism is restored as it is, and allows no more than 128 subtasks", async () => {
  const savepoint = await run(session, withFlinksOwn(await rendered(SUM)));

  expect(await restores(session, await rendered({ ...SUM, parallelism: 2 }), savepoint)).toBe(true);
  expect(lastLogged()).toContain("is 128.");
  expect(await restores(session, await rendered({ ...SUM, parallelism: 129 }), savepoint)).toBe(false);
  expect(await restores(session, await rendered({ ...SUM, maxParallelism: 720 }), savepoint)).toBe(false);
});

test("a stated one is kept when the argument is removed, and an operator that is added gets it too", async () => {
  const added = await rendered({ ...SUM, sql: `${COPY}; INSERT INTO keyed SELECT id, SUM(n) FROM others GROUP BY id` });
  const lenient = { ...added.settings, "execution.savepoint.ignore-unclaimed-state": "true" };
  const first = await run(session, await rendered({ sql: COPY, maxParallelism: 300 }));
  const second = await run(session, { ...added, settings: lenient }, first);

  const stated = { ...added.settings, "pipeline.max-parallelism": "300" };
  expect(await restores(session, { ...added, settings: stated }, second)).toBe(true);
});

test("the preview refuses the TTL that Flink cannot restore", async () => {
  const outcome = await outcomeOf(session, SUM, { ...SUM, stateTtl: "1 d" });
  expect(outcome).toMatchObject(TTL_SWITCHED);
});

test("a Hudi writer goes to a parallelism of 1 and back, where its single steps are chained to others", async () => {
  const columns = { id: "INT NOT NULL", v: "INT NOT NULL" };
  const lake = new Lake(session, { sources: { t_in: { columns } }, tables: { t: { columns } } });
  for (const [id, parallelism] of [2, 1, 2].entries()) {
    lake.spec = { ...lake.spec, job: { parallelism } };
    await lake.stream([{ t_in: [{ value: JSON.stringify({ id, v: 1 }), partition: 0 }] }]);
  }
  expect(await lake.rows("t")).toEqual([0, 1, 2].map((id) => ({ id, v: 1 })));
});
