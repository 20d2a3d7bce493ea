const { transform, testEnvironmentOptions, setupFilesAfterEnv } = require("../../jest.config.js");

/** For `run.ts`, which makes the sandbox that these tests need. `npm run test:long` sets FLINK_HUDI_LONG. */
module.exports = {
  rootDir: "../..",
  roots: ["<rootDir>/test/jvm"],
  // The files that are named here do more in a long run.
  testRegex: process.env.FLINK_HUDI_LONG
    ? "(\\.long|/properties|/root-project)\\.test\\.ts$"
    : "(?<!\\.long)\\.test\\.ts$",
  transform,
  setupFilesAfterEnv,
  testEnvironmentOptions,
  // A job spends much of its time waiting, for a checkpoint or for Kafka.
  maxWorkers: 2,
  testTimeout: 15 * 60_000,
  verbose: true,
};
