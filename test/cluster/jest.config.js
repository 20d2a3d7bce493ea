const { transform, testEnvironmentOptions, setupFilesAfterEnv } = require("../../jest.config.js");

/** For `run.ts`, which starts the cluster that these tests need. `npm run test:long` sets FLINK_HUDI_LONG. */
module.exports = {
  rootDir: "../..",
  roots: ["<rootDir>/test/jvm", "<rootDir>/test/cluster"],
  testRegex: process.env.FLINK_HUDI_LONG ? "(\\.long|/properties)\\.test\\.ts$" : "(?<!\\.long)\\.test\\.ts$",
  transform,
  setupFilesAfterEnv,
  testEnvironmentOptions,
  testTimeout: 15 * 60_000,
  verbose: true,
};
