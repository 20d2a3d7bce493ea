/** For `run.ts`, which starts the cluster. Some tests crash its servers, so the files take turns. */
module.exports = { ...require("../jvm/jest.config.js"), roots: ["<rootDir>/test/cluster"], maxWorkers: 1 };
