/** A HudiDatabase's job, run by the real runner. Its tables are in local folders. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { FlinkPlatform, HudiDatabase } from "../../../../lib";
import { collect } from "../../../support/pipeline";
import { Run } from "../../gaps/support/run";
import { bootstrapServers, lag } from "../../support/kafka/client";
import { STATE, WAREHOUSE } from "../../support/lake";
import type { Session } from "../../support/session";

export class DatabaseRun extends Run {
  constructor(
    session: Session,
    private readonly dialect: string,
    public args: object,
  ) {
    super(session, { sources: {}, tables: {} });
  }

  commitDump(text: string): void {
    writeFileSync(join(this.folder, "schema.sql"), text);
  }

  /** Until the job has committed all that these topics hold for it. */
  async readAll(topics: readonly string[]): Promise<void> {
    for (const { options } of (await this.model()).sources) {
      for (const topic of topics.filter((each) => new RegExp(`^(${options["topic-pattern"]})$`).test(each))) {
        await this.until(
          `the records of ${topic}`,
          async () => (await lag(options["properties.group.id"], topic)) === 0,
        );
      }
    }
    await this.committed();
  }

  protected override declareTables() {
    const { versions } = this.session;
    const platform = new FlinkPlatform("lake", {
      versions,
      namespace: "lake",
      stateUri: STATE,
      warehouseUri: WAREHOUSE,
    });
    const database = new HudiDatabase("lake", {
      platform,
      bootstrapServers: bootstrapServers(),
      schema: { dialect: this.dialect, file: join(this.folder, "schema.sql") },
      source: { options: { "scan.topic-partition-discovery.interval": "1 s" } },
      job: { deploymentName: "job" },
      ...this.args,
    });
    const tables = Object.fromEntries(Object.values(database.tables).map((table) => [table.tableName, table]));
    this.spec = { ...this.spec, tables: Object.fromEntries(Object.keys(tables).map((name) => [name, {}])) };
    return { platform, tables, job: database.jobs[1] };
  }

  protected override render() {
    return collect(() => this.declareTables().job);
  }
}
