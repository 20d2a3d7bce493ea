/** For `npm test`. The tests that need engines have their own configuration, in test/jvm and test/cluster. */
module.exports = {
  roots: ["<rootDir>/test"],
  testPathIgnorePatterns: ["/node_modules/", "<rootDir>/test/(jvm|cluster)/"],
  setupFilesAfterEnv: ["<rootDir>/test/support/quiet.ts"],
  transform: { "^.+\\.ts$": ["@swc/jest", { jsc: { target: "es2022" } }] },
  // Pulumi keeps its state on the global object, and reads it after a test file ends.
  testEnvironmentOptions: { globalsCleanup: "off" },
  // Jest would leave one of two cores idle.
  maxWorkers: "100%",
  workerIdleMemoryLimit: "1GB",
  testTimeout: 120_000,
};
