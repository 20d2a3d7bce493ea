export const CASES = {
  "job/max-parallelism": {
    broken: [
      { job: { maxParallelism: 3 } },
      { job: { maxParallelism: 4 }, table: { options: { "write.tasks": 8 } } },
      { script: "SET 'pipeline.max-parallelism' = '40000'; INSERT INTO t SELECT 1" },
    ],
    held: [{}, { job: { maxParallelism: 4 } }],
  },
};
