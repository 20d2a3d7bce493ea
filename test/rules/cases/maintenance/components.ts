/** Changes to the README's pipeline that break each rule, and changes that come close and do not. */
import { declare } from "../../../support/pipeline";
import { cow, cron, hint, job, options, table } from "../../builders/components";

const alone = { cronJob: false };

export const CASES = {
  "maintenance/compaction-required": {
    broken: [alone],
    held: [
      table({ maintainedBy: "acme/upkeep/prod" }, alone),
      options({ "compaction.async.enabled": true }, {}, alone),
      table(cow, alone),
    ],
  },
  "maintenance/clean-required": {
    broken: [table(cow, alone), options({ "clean.async.enabled": true })],
    held: [options({ "clean.async.enabled": true }, {}, alone)],
  },
  "maintenance/archive-required": {
    broken: [table(cow, alone), options({ "hoodie.archive.automatic": true })],
    held: [options({ "hoodie.archive.automatic": true }, {}, alone)],
  },
  "maintenance/daily": {
    broken: [cron({ schedule: "0 3 * * 1-5" }), table({ compactEvery: "25 h" })],
    held: [cron({ schedule: "@daily" }), table({ compactEvery: "24 h" })],
  },
  "maintenance/interval": { broken: [cron({ schedule: "0 */5 * * *" })], held: [cron({ schedule: "0 */4 * * *" })] },
  "maintenance/keeps-up": {
    broken: [table({ compactEvery: "119 min" }), options({ "compaction.delta_commits": 5 })],
    held: [table({ compactEvery: "20 min" }, cron({ schedule: "*/10 * * * *" }))],
  },
  "maintenance/offline": { broken: [options({ "compaction.async.enabled": true }, {}, alone)], held: [{}] },
  "maintenance/writer-schedules": {
    broken: [options({ "compaction.schedule.enabled": false }), table({ retired: true })],
    held: [table({ retired: true }, job({ suspended: true })), options({ "compaction.schedule.enabled": false }, cow)],
  },
  "maintenance/no-overlap": {
    broken: [
      { also: ({ platform, table }) => declare.cronJob({ platform, tables: [table] }, "other") },
      { ...alone, also: ({ platform, table }) => declare.cronJob({ platform, tables: [table, table] }) },
      options({ "compaction.async.enabled": true }),
      hint("'compaction.async.enabled' = 'true'"),
      table({ maintainedBy: "acme/upkeep/prod" }),
    ],
    held: [
      {
        also: ({ platform }) => declare.cronJob({ platform, tables: [declare.table({ platform }, "other")] }, "other"),
      },
    ],
  },
  "maintenance/cpu-memory-ratio": {
    broken: [cron({ resources: { cpu: 2, memory: "8191 MiB" } }), cron({ resources: { cpu: 2, memory: "16385 MiB" } })],
    held: [
      cron({ resources: { cpu: 2, memory: "8Gi" } }),
      cron({ resources: { cpu: 2, memory: "16 GiB" } }),
      cron({ resources: { memory: "5 GiB" } }),
      cron({ resources: { memory: "100 GiB" } }),
      cron({ resources: { cpu: 0.3 } }),
    ],
  },
  "maintenance/cores": {
    broken: [cron({ resources: { cpu: 3 } })],
    held: [cron({ resources: { cpu: 8 } }, table({ index: { type: "bucket", buckets: 64 } }))],
  },
  "maintenance/retention-order": {
    broken: [
      options({ "archive.min_commits": 240 }),
      options({ "hoodie.keep.min.commits": 300, "hoodie.keep.max.commits": 300 }),
      options({ "archive.max_commits": 100 }),
    ],
    held: [options({ "archive.min_commits": 241, "archive.max_commits": 242 })],
  },
  "maintenance/retain-over-plan": {
    broken: [options({ "clean.retain_commits": 120 }), options({ "hoodie.cleaner.commits.retained": 3 })],
    held: [options({ "clean.retain_commits": 121 })],
  },
  "maintenance/retention-agrees": {
    broken: [hint("'clean.retain_commits' = '250'"), options({ "clean.retain_commits": 130 }, { retention: 500 })],
    held: [table({ retention: "3 d" }, job({ checkpoint: { interval: "5 min" } }))],
  },
  "maintenance/cow-retention": { broken: [table({ ...cow, retention: 11 })], held: [table(cow)] },
  "maintenance/timeline-size": { broken: [table({ retention: 3253 })], held: [table({ retention: 3252 })] },
  "maintenance/schedule": {
    broken: [cron({ schedule: "0 0 30 2 *" }), cron({ schedule: "0 0 * * * *" }), cron({ timeZone: "Beijing" })],
    held: [cron({ schedule: "*/30 * ? JAN-DEC sun-sat", timeZone: "Asia/Shanghai" })],
  },
};
