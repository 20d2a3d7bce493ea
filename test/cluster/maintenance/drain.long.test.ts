import { mkdirSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratch } from "../../jvm/support/jvm";
import { hangAt, type Outcome } from "../../jvm/runtime/support/maintenance";
import { createPod, type Pod } from "./pod";
import {
  contents,
  copy,
  files,
  instants,
  pendingPlans,
  read,
  type Row,
  type Table,
  timelineFolder,
  uncommitLastWrite,
  write,
} from "../../jvm/runtime/support/tables";

const rows = (status: string, version: number): Row[] =>
  [1, 2, 3, 4, 5, 6, 7, 8].map((id) => [id, status, version, id <= 4 ? "mon" : "tue"]);
/** A table counts as quiet after two of these. */
const HEARTBEAT = "hoodie.client.heartbeat.interval_in_ms";
/** Under which Hudi would plan nothing, or only one file group. */
const RELUCTANT = { "compaction.delta_commits": "1000", "compaction.target_io": "0", [HEARTBEAT]: "1000" };
const SHORT_RETENTION = { "clean.retain_commits": "1", "archive.min_commits": "2", "archive.max_commits": "3" };

let pod: Pod;
/** One pending plan, and two later commits that it keeps out of any other. */
let stopped: Table;
let tables: Record<"plain" | "unfinished" | "empty" | "beating" | "undrained", Table>;
let unfinishedFiles: Record<string, string>;
let first: Outcome;

/** What an idle writer leaves: an instant with no files. */
function openInstant(table: Table): string {
  const time = String(BigInt(instants(table, "deltacommit").at(-1)!) + 1n);
  for (const state of ["requested", "inflight"]) {
    writeFileSync(join(timelineFolder(table), `${time}.deltacommit.${state}`), "");
  }
  return time;
}

function beat(table: Table, instant: string, secondsAgo: number): void {
  const folder = join(table.path, ".hoodie", ".heartbeat");
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, instant), "");
  const time = Date.now() / 1000 - secondsAgo;
  utimesSync(join(folder, instant), time, time);
}

const draining = (table: Table) => ({ ...table, drain: true });
const readOptimized = (table: Table): Table => ({
  ...table,
  options: { "hoodie.datasource.query.type": "read_optimized" },
});

beforeAll(async () => {
  stopped = { path: scratch("table") };
  [pod] = await Promise.all([createPod(), write([stopped], rows("new", 1), rows("open", 2), rows("done", 3))]);
  expect(pendingPlans(stopped)).toHaveLength(1);
  expect(instants(stopped, "deltacommit")).toHaveLength(3);
  tables = {
    plain: draining(copy(stopped, { ...RELUCTANT, ...SHORT_RETENTION })),
    unfinished: draining(copy(stopped, RELUCTANT)),
    empty: draining(copy(stopped, RELUCTANT)),
    beating: draining(copy(stopped, { [HEARTBEAT]: "600000" })),
    undrained: copy(stopped),
  };
  unfinishedFiles = contents(tables.unfinished, new RegExp(`${uncommitLastWrite(tables.unfinished)}.*deltacommit`));
  beat(tables.empty, openInstant(tables.empty), 60);
  beat(tables.beating, openInstant(tables.beating), 0);
  first = await pod.maintain(tables);
});

afterAll(() => pod.remove());

test("puts every committed row into base files, whatever the trigger says", async () => {
  const done = { status: "ok", plans: 2 };
  expect(first.tables).toMatchObject({ plain: done, unfinished: done, empty: done, undrained: { plans: 1 } });
  const { plain, unfinished, empty, undrained } = tables;
  const unmaintained = copy(stopped);
  uncommitLastWrite(unmaintained);
  expect(await read(unmaintained, ...[plain, unfinished, empty, undrained].map(readOptimized))).toEqual([
    rows("open", 2),
    rows("done", 3),
    rows("open", 2),
    rows("done", 3),
    rows("new", 1),
  ]);
});

test("cleans after its own plan", () => {
  expect(first.tables.plain!.cleaned).toBeGreaterThan(0);
});

test("leaves the stopped writer's instant alone", () => {
  expect(Object.keys(unfinishedFiles).join()).toContain("deltacommit.inflight");
  expect(contents(tables.unfinished)).toMatchObject(unfinishedFiles);
  expect([...files(tables.unfinished, /rollback/), ...files(tables.empty, /rollback/)]).toEqual([]);
});

test("makes no plan beside a fresh heartbeat", () => {
  const error = expect.stringMatching(/writer seems to be running: the heartbeat/);
  expect(first).toMatchObject({ code: 1, tables: { beating: { status: "failed", plans: 1, error } } });
  expect(instants(tables.beating, "compaction.requested")).toEqual(pendingPlans(stopped));
});

test("finds nothing to do the second time, and makes no plan when a write begins during the run", async () => {
  const { plain, unfinished, empty } = tables;
  const before = [plain, unfinished, empty].map((table) => files(table));
  const hang = hangAt(/open .*\.log\..*/);
  const busy = draining(copy(stopped, { ...hang.options, [HEARTBEAT]: "600000" }));
  const run = pod.start({ plain, unfinished, empty, busy });
  await hang.reached();
  const time = openInstant(busy);
  hang.resume();

  const idle = { status: "ok", plans: 0, cleaned: 0, archived: 0 };
  const error = expect.stringMatching(new RegExp(`${time}\\S+ appeared on the timeline during this run`));
  expect((await run.outcome).tables).toMatchObject({ plain: idle, unfinished: idle, empty: idle, busy: { error } });
  expect([plain, unfinished, empty].map((table) => files(table))).toEqual(before);
  expect(instants(busy, "compaction.requested")).toEqual(pendingPlans(stopped));
});
