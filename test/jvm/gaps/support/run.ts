/** A job with its state folder, which a test starts, stops and crashes step by step. */
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { KafkaSinkTable } from "../../../../lib";
import * as kafka from "../../support/kafka/client";
import { KAFKA } from "../../support/layout";
import { GiveUp, waitFor } from "../../support/wait";
import { Lake } from "../../support/lake";
import type { Session } from "../../support/session";

export const range = (first: number, last: number): number[] =>
  Array.from({ length: last - first + 1 }, (_, at) => first + at);

export const COLUMNS = { id: "INT NOT NULL", v: "INT NOT NULL" };

export const records = (ids: readonly number[], partition = 0) =>
  ids.map((id) => ({ value: JSON.stringify({ id, v: 1 }), partition }));

export class Run extends Lake {
  protected override readonly keepsState = true;

  /** Starts from the last savepoint, if there is one. The test takes each checkpoint itself. */
  async begin({ plain = false, settings = {} } = {}): Promise<void> {
    await this.start(
      plain,
      {},
      {
        "execution.checkpointing.interval": "1000 d",
        "execution.checkpointing.externalized-checkpoint-retention": "RETAIN_ON_CANCELLATION",
        "execution.checkpointing.snapshot-compression": "true",
        "state.checkpoints.num-retained": "3",
        "state.checkpoints.dir": `file://${this.state("checkpoints")}`,
        "execution.savepoint.path": this.savepoint,
        ...settings,
      },
    );
  }

  state(part: string): string {
    return join(this.folder, "state/lake/job", part);
  }

  /** Takes checkpoints until the condition holds. */
  async until(what: string, holds: () => unknown): Promise<void> {
    const checkpoint = () =>
      this.session.ask({ do: "checkpoint" }).catch((error) => Promise.reject(new GiveUp(error.message)));
    await waitFor(what, async () => (await checkpoint()) && (await holds()));
  }

  /** Until the sources have read this many records since the job started, with no checkpoint. */
  async read(count: number): Promise<void> {
    await waitFor(`${count} records`, async () => {
      const read = await this.session.ask({ do: "read" }).catch((error) => {
        throw error.message.includes("ConcurrentModification") ? error : new GiveUp(error.message);
      });
      return read >= count;
    });
  }

  /** The same, and then a checkpoint. */
  async catchUp(count: number): Promise<void> {
    await this.read(count);
    await this.until("a checkpoint", () => true);
  }

  suspend(): Promise<void> {
    return this.stop(this.state("savepoints"));
  }

  /** Runs until it has read this many records, and is suspended. */
  async once(count: number): Promise<void> {
    await this.begin();
    await this.catchUp(count);
    await this.suspend();
  }

  /** Saves the job's state, as a checkpoint does whose completion reaches no sink. */
  async saveWithoutCommit(): Promise<string> {
    return this.session.ask({ do: "savepoint", folder: `file://${this.state("savepoints")}` });
  }

  async crash(): Promise<void> {
    await this.session.ask({ do: "cancel" });
  }

  /** Commits some records of `t_in`, and crashes with others in its state and not in the table. Gives that state. */
  async crashBeforeCommit(committed: readonly number[], saved: readonly number[]): Promise<string> {
    await this.send("t_in", records(committed));
    await this.begin();
    await this.catchUp(committed.length);
    await this.committed();
    await this.send("t_in", records(saved));
    await this.read(committed.length + saved.length);
    const state = await this.saveWithoutCommit();
    await this.crash();
    return state;
  }

  /** What the running job fails with. */
  failure(): Promise<string> {
    return this.session.ask({ do: "failure" }).then(
      () => Promise.reject(new Error("The job has not failed.")),
      (error) => error.message,
    );
  }

  /** Starts the job, and gives what it stops with. */
  refusal(): Promise<string> {
    return this.begin().then(
      () => this.failure(),
      (error) => error.message,
    );
  }

  /** Pastes a message's decision into the job. */
  accept(message: string): void {
    const names = JSON.parse(/acceptGaps: (\[.*?\])/.exec(message)[1]);
    this.edit({ acceptGaps: [...(this.spec.job?.acceptGaps ?? []), ...names] });
  }

  edit(args: object): void {
    this.spec = { ...this.spec, job: { ...this.spec.job, ...args } };
  }

  /** Drops the job's state, as a `restore` does. */
  reset(from: unknown): void {
    this.savepoint = undefined;
    this.edit({ restore: { for: this.fingerprint, from } });
  }

  /** Until a source that starts at "latest" has found the end. */
  async started(): Promise<void> {
    await waitFor("the first start", () => this.firstStarts().length > 0);
  }

  firstStarts(): string[] {
    return existsSync(this.state("starts")) ? readdirSync(this.state("starts")) : [];
  }

  /** What a job that writes to `sinkTopic` has committed there. */
  async copied() {
    return (await kafka.committedValues(this.topic("copy"))).map((value) => JSON.parse(String(value)));
  }

  async ids(): Promise<number[]> {
    return (await this.copied()).map(({ id }) => id).sort((a, b) => a - b);
  }

  /** The component `copy`, which is exactly-once unless `args` say otherwise. */
  sinkTopic(args: object) {
    const bootstrapServers = `${KAFKA.host}:${KAFKA.port}`;
    return new KafkaSinkTable("copy", { bootstrapServers, topic: this.topic("copy"), format: "json", ...args });
  }
}

/** A job that copies the source `t_in` to a topic, where a record that is written twice shows twice. */
export async function copying(session: Session, source = {}, sink = {}): Promise<Run> {
  const run = new Run(session, {
    sources: { t_in: { columns: COLUMNS, ...source } },
    tables: {},
    others: () => ({ sinks: [run.sinkTopic({ columns: COLUMNS, ...sink })] }),
    sql: "INSERT INTO copy SELECT * FROM t_in",
    job: { checkpoint: { interval: "1 s" } },
  });
  await kafka.createTopic(run.topic("copy"));
  return run;
}
