import { cpSync, existsSync, mkdirSync, readdirSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { ended, type JobEnd, type JobFile, printed, runJobs } from "./support/jobs";
import { scratch } from "../support/jvm";

const OLD_JOB = "a".repeat(32);
const NEW_JOB = "b".repeat(32);
const LAST = 60;

/** Prints the numbers up to LAST; the first that it prints tells where it started. */
function counting(folder: string, whenStateless: string, jobId: string, settings = {}, failAt = 0): JobFile {
  const [checkpoints, savepoints] = [`file://${folder}/checkpoints`, `file://${folder}/savepoints`];
  return {
    statements: [
      `CREATE TABLE numbers (n INT) WITH ('connector' = 'datagen', 'rows-per-second' = '${failAt > 0 ? 10 : 1000}',
         'fields.n.kind' = 'sequence', 'fields.n.start' = '1', 'fields.n.end' = '${LAST}')`,
      "CREATE TABLE output (n INT) WITH ('connector' = 'print')",
    ],
    inserts: [`INSERT INTO output SELECT n + 0 * (1 / (n - ${failAt})) FROM numbers`],
    state: { folder: `file://${folder}`, checkpoints, savepoints, fingerprint: "3fa9c1d2e4b5", whenStateless },
    settings: {
      "$internal.pipeline.job-id": jobId,
      "execution.checkpointing.interval": "300 ms",
      "execution.checkpointing.externalized-checkpoint-retention": "RETAIN_ON_CANCELLATION",
      "state.checkpoints.dir": checkpoints,
      "state.checkpoints.num-retained": "100",
      ...settings,
    },
  };
}

const startOf = (end?: JobEnd) => Number(/\d+/.exec(printed(ended(end))[0]!)![0]);

let ends: Record<string, JobEnd>;
let folders: Record<"checkpoints" | "savepoint", string>;
let newest: string;
/** Where a job goes on from the old job's first checkpoint, and from its last. */
let early: number;
let late: number;

beforeAll(async () => {
  const original = scratch("state");
  const { crashed } = await runJobs({ crashed: counting(original, "refuse", OLD_JOB, {}, 45) });
  expect(crashed!.error).toContain("by zero");
  const own = (folder: string, ...names: string[]) => join(folder, "checkpoints", OLD_JOB, ...names);
  const completed = readdirSync(own(original))
    .filter((name) => existsSync(own(original, name, "_metadata")))
    .sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
  const [first, last] = [own(original, completed[0]!), own(original, completed.at(-1)!)];
  newest = completed.at(-1)!;

  /** The old job's checkpoints, all of one second as object storage may show them, and one that never completed. */
  const withCheckpoints = () => {
    const folder = scratch("state");
    cpSync(original, folder, { recursive: true });
    for (const name of completed) utimesSync(own(folder, name, "_metadata"), 1e9, 1e9);
    mkdirSync(own(folder, "chk-9999"));
    return folder;
  };
  const withSavepoint = (folder: string, job = OLD_JOB) => {
    cpSync(first, join(folder, "savepoints", `savepoint-${job.slice(0, 6)}-0123456789ab`), { recursive: true });
    return folder;
  };
  const unfinished = scratch("state");
  mkdirSync(own(unfinished, "chk-1"), { recursive: true });
  folders = { checkpoints: withCheckpoints(), savepoint: withSavepoint(scratch("state")) };
  const from = (path: string) => ({ "execution.savepoint.path": `file://${path}` });
  const lenient = { "execution.savepoint.ignore-unclaimed-state": "true" };
  const lastState = { "execution.savepoint.path": "KUBERNETES_OPERATOR_LAST_STATE" };
  const unreachable = counting(scratch("state"), "start", NEW_JOB);

  // The operator gives an upgrade a new ID and a savepoint, and may then start that ID again with none.
  const [upgraded, reset] = [withCheckpoints(), withCheckpoints()];
  const misfit = { inserts: ["INSERT INTO output SELECT DISTINCT n FROM numbers"] };

  ends = await runJobs({
    lastState: counting(withCheckpoints(), "refuse", NEW_JOB, lastState),
    noLastState: counting(scratch("state"), "start", NEW_JOB, lastState),
    refusedEdit: { ...counting(upgraded, "refuse", NEW_JOB, from(first)), ...misfit },
    undone: counting(upgraded, "refuse", NEW_JOB),
    refusedAfterReset: { ...counting(reset, "start", NEW_JOB, from(first)), ...misfit },
    undoneAfterReset: counting(reset, "start", NEW_JOB),
    early: counting(withCheckpoints(), "refuse", NEW_JOB, from(first)),
    late: counting(scratch("state"), "refuse", NEW_JOB, from(last)),
    unfinished: counting(unfinished, "refuse", NEW_JOB),
    checkpoints: counting(folders.checkpoints, "refuse", NEW_JOB),
    savepoint: counting(folders.savepoint, "refuse", NEW_JOB),
    start: counting(withCheckpoints(), "start", NEW_JOB),
    resume: counting(withCheckpoints(), "resume", NEW_JOB),
    resumeSavepoint: counting(withSavepoint(withCheckpoints()), "resume", NEW_JOB),
    misfit: { ...counting(withCheckpoints(), "resume", NEW_JOB, lenient), ...misfit },
    ...Object.fromEntries(
      ["refuse", "start", "resume"].map((choice) => [
        `own ${choice}`,
        counting(withSavepoint(withCheckpoints(), NEW_JOB), choice, OLD_JOB),
      ]),
    ),
    unreachable: { ...unreachable, state: { ...unreachable.state, checkpoints: "nowhere://bucket/checkpoints" } },
  });
  [early, late] = [startOf(ends.early), startOf(ends.late)];
});

test("leaves a given savepoint path alone, whatever the folder holds", () => {
  expect(early).toBeLessThan(late);
});

test("starts empty beside a checkpoint that never completed", () => {
  expect(startOf(ends.unfinished)).toBe(1);
});

test("refuses to start empty beside another job's state, and says what to paste", () => {
  const named = { checkpoints: `/checkpoints/${OLD_JOB}/${newest},`, savepoint: "/savepoints/savepoint-aaaaaa-" };
  for (const kind of ["checkpoints", "savepoint"] as const) {
    expect(ends[kind]).toMatchObject({
      status: "refused",
      error: expect.stringContaining(folders[kind] + named[kind]),
    });
    expect(ends[kind]!.error.match(/restore: .*/g)).toEqual([
      'restore: { for: "3fa9c1d2e4b5", from: "last-savepoint" },',
      'restore: { for: "3fa9c1d2e4b5", from: "startFrom" },',
    ]);
    expect(printed(ends[kind]!)).toEqual([]);
  }
});

test("starts afresh when told to", () => {
  expect(startOf(ends.start)).toBe(1);
});

test("resumes from the newest checkpoint or savepoint when told to", () => {
  expect(startOf(ends.resume)).toBe(late);
  expect(startOf(ends.resumeSavepoint)).toBe(early);
  expect(ends.resumeSavepoint!.output).toMatch(/resumes from \S+savepoint-aaaaaa/);
});

test("drops no state when it resumes, even if the cluster allows that", () => {
  expect(ends.misfit).toMatchObject({ status: "failed", error: expect.stringContaining("aggregate:numbers") });
});

test.each(["refuse", "start", "resume"])("resumes a job's own checkpoints, and no other job's, under %s", (choice) => {
  expect(startOf(ends[`own ${choice}`])).toBe(late);
});

test("goes back to the savepoint that its job ID began from, when a refused edit is undone", () => {
  expect([ends.refusedEdit!.status, ends.refusedAfterReset!.status]).toEqual(["failed", "failed"]);
  expect([startOf(ends.undone), startOf(ends.undoneAfterReset)]).toEqual([early, early]);
});

test("fails when it cannot look", () => {
  expect(ends.unreachable).toMatchObject({ status: "failed", output: expect.stringContaining("cannot tell whether") });
});

test("the operator's word for the last state means the newest that is saved, and never an empty start", () => {
  expect(startOf(ends.lastState)).toBe(late);
  expect(ends.noLastState!.error).toContain("KUBERNETES_OPERATOR_LAST_STATE");
});
