/** Failures between a checkpoint and its commit. Each leaves the job running. */
import { setTimeout as sleep } from "node:timers/promises";
import { ask, fault, Writer } from "./writer";

async function begin(writer: Writer, restarts = true): Promise<void> {
  await writer.start({ restarts });
  await writer.read(10);
  await writer.checkpoint();
  await writer.read(10);
}

const FAILURES: Record<string, (writer: Writer) => Promise<void>> = {
  async "a task restarts during a slow commit"(writer) {
    await begin(writer);
    fault.arm("stall");
    await writer.checkpoint();
    await fault.happened("stall");
    fault.arm("task");
    await writer.send(2);
    await fault.happened("task");
    // For the tasks to restart.
    await sleep(1000);
    fault.endStall();
  },

  async "a commit fails"(writer) {
    await begin(writer);
    fault.arm("commit");
    await writer.checkpoint();
    await fault.happened("commit");
  },

  async "a checkpoint fails, and the job ends before the next one's commit"(writer) {
    await begin(writer, false);
    fault.arm("checkpoint");
    expect(await ask("checkpoint")).toBe(false);
    await fault.happened("checkpoint");
    await writer.crash();
    await writer.start();
  },

  async "the job ends before a commit, and comes back with fewer tasks"(writer) {
    await begin(writer, false);
    await writer.crash();
    await writer.start({ parallelism: 1 });
  },

  async "the job ends before its first commit, and comes back with more tasks"(writer) {
    await writer.start({ restarts: false });
    await writer.read(10);
    await writer.crash();
    await writer.start({ parallelism: 3 });
  },

  async "the job ends before a commit, and a task fails as it comes back"(writer) {
    await begin(writer, false);
    await writer.crash();
    fault.arm("start");
    await writer.start();
    await fault.happened("start");
  },
};

export const FAILURE_NAMES = Object.keys(FAILURES);

/** The ids that were sent, and those that the table has in the end. */
export async function after(failure: string, options: ConstructorParameters<typeof Writer>[0], stock = false) {
  const writer = new Writer(options, stock);
  await FAILURES[failure]!(writer);
  return { stored: await writer.finish(), sent: writer.sent };
}
