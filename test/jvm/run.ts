/** `tsx test/jvm/run.ts [jest arguments]` installs Java, Flink, Hudi and Kafka, and runs the tests that need no more. */
import { join } from "node:path";
import { exitWith, jest, runInSandbox, typescript } from "./support/sandbox";

const tests = jest(join(__dirname, "jest.config.js"), process.argv.slice(2));
exitWith(
  runInSandbox(
    typescript(join(__dirname, "support/main.ts"), ...tests),
    process.env.FLINK_HUDI_LONG ? ["jvm", "aws"] : ["jvm"],
  ),
);
