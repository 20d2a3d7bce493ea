import { collect, declare, maintenanceFileOf, optionsIn, rendered, V17 } from "../../support/pipeline";

const retentionOf = (options) =>
  ["clean.retain_commits", "archive.min_commits", "archive.max_commits"].map((key) => Number(options[key]));

test.each([
  [{}, {}, "120", [240, 241, 261]],
  [{ compactEvery: "1 h" }, {}, "60", [120, 121, 141]],
  [{}, { checkpoint: { interval: "5 min" } }, "24", [48, 49, 69]],
  [{ retention: 500 }, {}, "120", [500, 501, 521]],
  [{ retention: 5 }, {}, "120", [240, 241, 261]],
  [{ retention: "1 d" }, { checkpoint: { interval: "5 min" } }, "24", [288, 289, 309]],
  [{ options: { "compaction.delta_commits": 10 } }, {}, "10", [20, 21, 41]],
  [{ tableType: "COPY_ON_WRITE" }, {}, undefined, [10, 11, 31]],
  [{ tableType: "COPY_ON_WRITE", retention: 1 }, {}, undefined, [1, 2, 22]],
])("the writer and the CronJob share the retention of %j under %j", async (table, job, deltaCommits, retention) => {
  const { sql, one } = await rendered({ table, job });

  expect(optionsIn(sql, "dwd_ticket")["compaction.delta_commits"]).toBe(deltaCommits);
  expect(retentionOf(optionsIn(sql, "dwd_ticket"))).toEqual(retention);
  expect(retentionOf(maintenanceFileOf(one("CronJob")).tables[0].options)).toEqual(retention);
});

test.each([
  [false, [48, 49, 69]],
  [true, [240, 241, 261]],
])(
  "a CronJob that is declared before its writer agrees with it (an await between them: %s)",
  async (pause, retention) => {
    const { sql, one, findings } = await collect(async () => {
      const platform = declare.platform();
      const table = declare.table({ platform });
      declare.cronJob({ platform, tables: [table] });
      if (pause) await new Promise((resolve) => setTimeout(resolve, 10));
      declare.job({ platform, sources: [declare.source()], sinks: [table], checkpoint: { interval: "5 min" } });
    });

    expect(retentionOf(optionsIn(sql, "dwd_ticket"))).toEqual(retention);
    expect(retentionOf(maintenanceFileOf(one("CronJob")).tables[0].options)).toEqual(retention);
    expect(findings.filter(({ level }) => level === "locked" || level === "error")).toEqual([]);
  },
);

test.each([
  [{}, {}, "1250E0"],
  [{}, { parallelism: 2 }, "2500E0"],
  [{}, { parallelism: 8 }, "1250E0"],
  [{ partitions: undefined }, { parallelism: 3 }, "1666.66667E0"],
  [{ rateLimit: 1e-6 }, { parallelism: 4 }, "2.5E-7"],
])("the rate limit of %j is shared among the subtasks that read under %j", async (source, job, limit) => {
  expect((await rendered({ source, job })).sql).toContain(`WHERE flink_hudi_rate_limit(${limit});`);
});

test("with one table the pod is sized for Hudi's buffers, and a stated pod has them sized for it", async () => {
  const sizes = async (job) => {
    const { sql, one } = await rendered({ job });
    return [
      one("FlinkDeployment").spec.taskManager.resource.memory,
      optionsIn(sql, "dwd_ticket")["write.task.max.size"],
    ];
  };
  expect(await sizes({})).toEqual(["6400m", "1024"]);
  expect(await sizes({ taskManager: { memory: "4 GiB" } })).toEqual(["4096m", "607"]);
});

test.each([
  [{}, {}, "32"],
  [{}, { options: { "write.batch.size": 64 } }, "64"],
  [V17, {}, undefined],
])("on %j, a table with %j writes log files of up to %s MB", async (platform, table, size) => {
  expect(optionsIn((await rendered({ platform, table })).sql, "dwd_ticket")["write.batch.size"]).toBe(size);
});

test.each([2, 4, 40])("a job with %d tables fits its default pod", async (count) => {
  const { findings, sql } = await collect(() => {
    const platform = declare.platform();
    const sinks = Array.from({ length: count }, (_, index) => declare.table({ platform }, `t${index}`));
    const inserts = sinks.map(({ tableName }) => `INSERT INTO ${tableName} SELECT * FROM ods_ticket`);
    declare.job({ platform, sources: [declare.source()], sinks, sql: inserts.join(";") });
    declare.cronJob({ platform, tables: sinks });
  });

  expect(findings.filter(({ level }) => level !== "not-evaluated").map(({ rule }) => rule)).toEqual([
    "job/baked-image",
  ]);
  expect(Number(optionsIn(sql, "t0")["write.task.max.size"])).toBeGreaterThanOrEqual(Math.max(256, 1024 / count));
  expect(sql).toContain("EXECUTE STATEMENT SET BEGIN");
});

test.each([
  [{}, "ordering.fields", "execution.checkpointing.num-retained"],
  [V17, "precombine.field", "state.checkpoints.num-retained"],
])("an override under any spelling is emitted once, as %j reads it", async (platform, precombine, retained) => {
  const { sql, one } = await rendered({
    platform,
    table: { options: { "write.precombine.field": "status" } },
    job: { flinkConfiguration: { "state.checkpoints.num-retained": 7 } },
  });
  const matching = (options, pattern) => Object.entries(options).filter(([key]) => pattern.test(key));

  expect(matching(optionsIn(sql, "dwd_ticket"), /precombine\.|ordering/)).toEqual([[precombine, "status"]]);
  expect(matching(one("FlinkDeployment").spec.flinkConfiguration, /num-retained/)).toEqual([[retained, "7"]]);
});
