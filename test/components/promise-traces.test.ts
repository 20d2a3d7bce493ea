import { CHECKOUT, run } from "../support/project";

/** In a process of its own, since jest formats stack traces itself. */
const PROGRAM = `
  const { debuggablePromise, promiseDebugString } = require("@pulumi/pulumi/runtime/debuggable");
  require("./dist/components/lifecycle/promise-traces").skipPromiseTraces();
  const promise = Promise.resolve();
  debuggablePromise(promise, "test");
  console.log(JSON.stringify([promiseDebugString(promise), new Error().stack].map((text) => text.includes(" at "))));`;

test.each([
  ["has no trace", "", false],
  ["keeps its trace for one who looks for leaks", "1", true],
])("a promise of the SDK's %s, and an error keeps its own", (_, leaks, traced) => {
  const setting = `process.env.PULUMI_DEBUG_PROMISE_LEAKS = "${leaks}";`;

  expect(run(CHECKOUT, process.execPath, "-e", setting + PROGRAM).output.trim()).toBe(JSON.stringify([traced, true]));
});
