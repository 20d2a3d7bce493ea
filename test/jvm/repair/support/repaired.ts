/** A running job, with the batch jobs of its backfills, its erasures and its audit in a second JVM. */
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { jobFileOf } from "../../../support/pipeline";
import { Kept } from "../../keep/support/kept";
import type { Spec } from "../../support/lake";
import type { Session } from "../../support/session";

export class Repaired extends Kept {
  constructor(
    session: Session,
    private readonly helper: Session,
    spec: Spec,
  ) {
    super(session, spec);
  }

  /** The notes of a repair, which is named as its folder is. */
  notes(table: string, name: string, folder = ""): string[] {
    const path = join(this.path(table), ".hoodie/.aux/flink-hudi/repairs", name, folder);
    return existsSync(path) ? readdirSync(path).filter((file) => !file.startsWith(".")) : [];
  }

  /** Runs a repair's batch job, once the running job has said that it is ready. */
  async stage(table: string, name: string): Promise<void> {
    await this.until(`${name} to be open`, () => this.notes(table, name).includes("open"));
    const reader = this.beside.find((each) => jobFileOf(each).stage.name === name);
    await this.submit(this.helper, reader, this.placed(jobFileOf(reader)), { do: "start" });
    await this.helper.ask({ do: "await" });
  }

  done(table: string, name: string): Promise<void> {
    return this.until(`${name} to be done`, () => this.notes(table, name).includes("done"));
  }

  async repair(table: string, name: string): Promise<void> {
    await this.stage(table, name);
    await this.done(table, name);
  }

  /** Kills the job, and starts it from its last checkpoint. */
  async kill(): Promise<void> {
    await this.crash();
    this.savepoint = this.lastCheckpoint();
    await this.begin();
  }

  override audit(how = {}) {
    return super.audit(how, this.helper);
  }
}
