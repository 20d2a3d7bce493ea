import { RULES } from "../../lib/rules/catalogue";
import { EXPLAINED } from "../../lib/rules/engine/explanation";
import { rendered, V17 } from "../support/pipeline";
import { checked } from "../support/script";
import { CASE_FILES } from "./all-cases";

const CASES = {};
for (const { file, cases: byRule } of CASE_FILES) {
  for (const [id, lists] of Object.entries(byRule)) {
    CASES[id] ??= { broken: [], held: [], notEvaluated: [] };
    for (const [list, cases] of Object.entries(lists)) {
      CASES[id][list].push(...cases.map((each, index) => [`${file} case ${index}`, each]));
    }
  }
}

/** Users write these ids in waivers and policies. A new rule needs no line here: docs/rules.md lists them all. */
const RELEASED = {
  locked: `change/frozen-property hudi/bucket-hash-field hudi/column-type hudi/definitions-agree
    hudi/hive-sync-complete hudi/index-type hudi/lock-provider hudi/operation hudi/partial-update hudi/path
    hudi/primary-key hudi/read-range hudi/single-writer hudi/state-index-flink-only jdbc/flush
    job/checkpointing job/max-parallelism job/memory-model job/mini-batch job/name kafka/bad-records kafka/exactly-once kafka/sink-topic
    kafka/topic-or-pattern kafka/updates-need-upsert maintenance/changelog-needs-flink
    maintenance/no-overlap maintenance/retention-agrees maintenance/schedule maintenance/spark-speculation
    maintenance/writer-schedules options/invalid-value sql/references`,
  error: `change/hudi-version change/max-parallelism change/schema change/state-compatibility change/state-loss
    change/table-path change/ttl-shortened change/ttl-switched
    clickhouse/append-only clickhouse/names elasticsearch/options external/pre-created hive/read-write
    hudi/changelog-both-sides hudi/cow-dedup hudi/delete-order hudi/growing-needs-time-partition hudi/hive-sync-disabled
    hudi/ignore-failed hudi/key-not-null hudi/lowercase-names hudi/partition-key-immutable
    hudi/precombine-field hudi/state-index-bootstrap hudi/state-index-ttl hudi/streaming-needs-mor
    hudi/table-name hudi/types-survive jdbc/primary-key jdbc/types job/aligned-checkpoints job/autoscaler job/checkpoint-duration
    job/checkpoint-timeout job/durable-state job/plaintext-secret job/state-ttl job/write-memory
    kafka/definitions-agree kafka/group-id kafka/message-size kafka/replication kafka/startup
    maintenance/archive-required maintenance/clean-required maintenance/compaction-required
    maintenance/cpu-memory-ratio maintenance/daily maintenance/retention-order options/unknown redis/options
    sql/aggregate-over-updates sql/bounded-in-stream-join sql/column-order sql/hive-dialect sql/hudi-lookup-size
    sql/lookup-join-count sql/narrowing sql/nesting-depth sql/null-comparison sql/reserved-word
    sql/stream-join-count sql/syntax`,
  warn: `change/kafka-brokers
    clickhouse/batch clickhouse/several-hosts doris/checkpoint-interval doris/names hbase/buffered
    hbase/lookup hbase/security hive/names hudi/bucket-count hudi/bucket-size hudi/concurrent-partitions
    hudi/file-sizes hudi/global-index hudi/hive-sync hudi/partition-fit hudi/partition-granularity
    hudi/partition-type hudi/precombine-orders hudi/read-rate-limit hudi/state-index-size jdbc/shared-sink
    job/baked-image job/exactly-once job/legacy-cast job/retained-checkpoints job/slots-per-core
    job/state-backend job/tolerable-failures job/topn-cache job/ttl-covers-updates job/write-tasks
    kafka/keyed-sink kafka/parallelism kafka/rate-limit kafka/startup-timestamp maintenance/cores
    maintenance/cow-retention maintenance/interval maintenance/keeps-up maintenance/offline
    maintenance/retain-for-readers maintenance/retain-over-plan maintenance/timeline-size options/no-effect
    redis/batch sql/cast-char sql/dimension-ttl sql/distinct-split sql/filter-clause sql/filter-early
    sql/join-on-key sql/lookup-last sql/lookup-memory sql/regexp sql/select-whole-key sql/snowflake-join
    sql/topn-rank-column sql/udf-nesting`,
};

test.each(Object.entries(RELEASED))("the released %s rules keep their ids and their level", (level, ids) => {
  const actual = RULES.filter((rule) => rule.level === level).map(({ id }) => id);
  expect(ids.split(/\s+/).filter((id) => !actual.includes(id))).toEqual([]);
});

test("every rule says what holds, why, and how to meet it", () => {
  const lacking = EXPLAINED.filter(
    ({ summary, reason, fix }) => ![summary, reason, fix].every((text) => /\w.*\.$/.test(text)),
  );
  expect(lacking.map(({ id }) => id)).toEqual([]);
});

/** The rules that need no earlier deployment. changes.test.ts has the others. */
const STATIC_RULES = RULES.filter((rule) => rule.job || !(rule.tableChange || rule.jobChange));

test("every case is for a rule", () => {
  expect(Object.keys(CASES).filter((id) => !STATIC_RULES.some((rule) => rule.id === id))).toEqual([]);
});

test.each([{}, V17])("the defaults break no rule, and warn only of the image (%j)", async (platform) => {
  const { findings } = await rendered({ platform });
  expect(findings.filter(({ level }) => level !== "not-evaluated").map(({ rule }) => rule)).toEqual([
    "job/baked-image",
  ]);
});

/** The rules pass over SQL that they cannot read, so a case with such SQL would hold whatever the rule did. */
const UNREADABLE = ["sql/syntax", "sql/not-analysed", "sql/reserved-word"];

describe.each(STATIC_RULES.map(({ id, level }) => [id, level]))("%s", (id, level) => {
  const { broken = [], held = [], notEvaluated = [] } = CASES[id] ?? {};
  const cases = [
    ...broken.map(([name, each]) => [`is broken by ${name}`, each, [each.level ?? level]]),
    ...held.map(([name, each]) => [`holds in ${name}`, each, []]),
    ...notEvaluated.map(([name, each]) => [`is not evaluated in ${name}`, each, ["not-evaluated"]]),
  ];

  test("has a case that breaks it, and one that does not", () => {
    expect(Math.min(broken.length, held.length)).toBeGreaterThan(0);
  });

  test.each(cases)("%s", async (_, given, levels) => {
    const each = typeof given === "function" ? given() : given;
    expect(typeof each).toBe("object");
    const findings = each.script === undefined ? (await rendered(each)).findings : checked(each.script, each);
    const own = findings.filter(({ rule }) => rule === id);

    expect([...new Set(own.map((finding) => finding.level))]).toEqual(levels);
    if (levels.length === 0 && !UNREADABLE.includes(id)) {
      expect(findings.filter(({ rule }) => UNREADABLE.includes(rule))).toEqual([]);
    }
    for (const { message, fix } of own) expect(`${message} ${fix}`).not.toMatch(/undefined|NaN|\[object|hunter2/);
    if (each.script === undefined) {
      // An option that is to go is one that the case has, unless it declares more than its data shows.
      const removed = own.flatMap(({ fix }) =>
        [...fix.matchAll(/[Rr]emove options\["([^"]+)"\]/g)].map(([, key]) => key),
      );
      return expect(each.also ? [] : removed.filter((key) => !JSON.stringify(each).includes(key))).toEqual([]);
    }
    for (const { message, fix, file, line, column } of own) {
      expect(`${message} ${fix}`).not.toMatch(
        /options\["|flinkConfiguration|<unknown:|FlinkSqlJob|HudiSinkTable|KafkaSource/,
      );
      expect([typeof file, line > 0, column > 0]).toEqual(["string", true, true]);
    }
  });
});
