/** A running job, and the CronJob of its tables. */
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { hudiRsHome, python } from "../../../../tools/engines/hudi-rs";
import { Run } from "../../gaps/support/run";
import { hangAt } from "../../runtime/support/maintenance";
import { files } from "../../runtime/support/tables";
import { succeeded } from "../../support/jvm";

export const daysAgo = (days: number): string => new Date(Date.now() - days * 86_400_000).toISOString().slice(0, 10);

/** The call that completes a drop or a clustering. */
export const COMMITTING = /create .*\d\.replacecommit(?!\.(requested|inflight)).*/;

export class Kept extends Run {
  private count = 0;

  override async begin(how = {}): Promise<void> {
    this.count = 0;
    await super.begin(how);
  }

  /** Sends records to the running job, by source, and waits for their commit. */
  async commit(records: Record<string, unknown[]>): Promise<void> {
    for (const [source, messages] of Object.entries(records)) await this.send(source, messages);
    await this.catchUp((this.count += Object.values(records).flat().length));
    await this.committed();
  }

  /** One run of the CronJob, with more options for its tables. Gives each table's summary, by its name. */
  async upkeep(options = {}) {
    return succeeded(await this.maintain(options)).tables;
  }

  /** A run that is killed as it makes this call to the storage. */
  async killedAt(call: RegExp, options = {}): Promise<void> {
    const hang = hangAt(call);
    await this.maintain({ ...options, ...hang.options }, async (run) => {
      await hang.reached();
      run.kill("SIGKILL");
    });
  }

  lastCheckpoint(): string {
    const folder = this.state("checkpoints");
    const all = files({ path: folder }, /chk-\d+\/_metadata$/);
    const newest = all.sort((a, b) => Number(/chk-(\d+)/.exec(a)[1]) - Number(/chk-(\d+)/.exec(b)[1])).at(-1);
    return `file://${join(folder, newest, "..")}`;
  }

  folders(table: string): string[] {
    return readdirSync(this.path(table)).filter((name) => !name.startsWith("."));
  }

  parquetFiles(table: string): string[] {
    return files({ path: this.path(table) }, /^[^.].*\.parquet$/);
  }

  /** The table's files that hold the text, in any form. */
  holding(table: string, text: string): string[] {
    if (!existsSync(this.path(table))) throw new Error(`There is no table ${table}.`);
    const args = [join(__dirname, "search.py"), this.path(table), text];
    return JSON.parse(execFileSync(python(), args, { env: { PYTHONPATH: hudiRsHome() }, encoding: "utf8" }));
  }

  editTables(args: object): void {
    const tables = Object.entries(this.spec.tables).map(([name, own]) => [name, { ...own, ...args }]);
    this.spec = { ...this.spec, tables: Object.fromEntries(tables) };
  }
}
