/** For `run.ts`, which starts the cluster. */
module.exports = { ...require("../jvm/jest.config.js"), roots: ["<rootDir>/test/cluster"] };
