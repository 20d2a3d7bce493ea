import { hinted } from "./script/created-table";
import type { CronJob } from "./workloads/cron-job";
import { hiveNameOf } from "./hudi/services";
import { type HudiTable, pathOf, tableLocation } from "./hudi/table";
import { commitIntervalOf, type Job } from "./workloads/job";
import { type KafkaTable, topicsOf } from "./kafka/source";
import type { OtherTable } from "./tables/other-table";
import { ancestorsOf, locationOf } from "./tables/paths";
import { type Filing, filing, perJob } from "./workloads/per-job";
import type { Platform } from "./platform/platform";
import { DEFAULT_CHECKPOINT_INTERVAL } from "./hudi/retention";
import { hasKafkaConnector } from "./script/script-table";
import type { Statement } from "../syntax/tree";
import type { TableDefinition } from "./tables/table";
import { writesOf } from "./script/table-uses";
import { stateFolderOf } from "./workloads/workload";

export type Model = Platform | KafkaTable | HudiTable | OtherTable | Job | CronJob;

/**
 * Declarations by a key. A declaration is added again once its Outputs are known, and then replaces its first entry.
 */
class Index<T extends Model> {
  private readonly byKey = new Map<string, Map<string, T>>();

  add(key: string, item: T): void {
    this.byKey.set(key, (this.byKey.get(key) ?? new Map<string, T>()).set(item.id, item));
  }

  get(key: string): T[] {
    return [...(this.byKey.get(key)?.values() ?? [])];
  }
}

/** The Kafka tables that a job writes, with their hints. */
export const topicWritesOf = perJob(({ script, definitions }): TableDefinition[] =>
  writesOf(script, definitions)
    .filter(({ table }) => hasKafkaConnector(table))
    .map(({ table, hint }) => hinted(table, hint)),
);

const writesByTopic = filing(
  (job) => topicWritesOf(job).map((table) => ({ job, table })),
  ({ table }) => topicsOf(table),
);

export const writesByLocation = filing(
  (job) => job.writes.map(({ table, statement }) => ({ job, table, statement })),
  ({ table }) => (pathOf(table).trim() === "" ? [] : [tableLocation(table)]),
);

function objectKey(workload: Job | CronJob): string {
  return `${workload.kind}/${workload.namespace}/${workload.objectName}`;
}

/** What one stack has declared so far, indexed so that no rule has to look through all of it. */
export class Stack {
  private readonly tablesAt = new Index<HudiTable>();
  private readonly tablesUnder = new Index<HudiTable>();
  private readonly hiveNames = new Index<HudiTable>();
  private readonly readers = new Index<KafkaTable>();
  private readonly maintainers = new Index<CronJob>();
  private readonly objects = new Index<Job | CronJob>();
  /** Every job, in the order added. `filings` says how many of them each index has taken in so far. */
  private readonly added: Job[] = [];
  private readonly filings = new Map<Filing<unknown>, { jobs: Index<Job>; count: number }>();
  private readonly users = new Index<Job>();
  private readonly intervals = new Map<string, number>();

  add(model: Model): void {
    switch (model.kind) {
      case "KafkaSource":
        for (const topic of topicsOf(model)) this.readers.add(topic, model);
        break;
      case "HudiSinkTable":
        if (pathOf(model).trim() === "") break;
        if (hiveNameOf(model.options)) this.hiveNames.add(hiveNameOf(model.options)!, model);
        this.tablesAt.add(tableLocation(model), model);
        for (const ancestor of ancestorsOf(tableLocation(model))) this.tablesUnder.add(ancestor, model);
        break;
      case "FlinkSqlJob":
        if (!model.scripted) this.objects.add(objectKey(model), model);
        for (const { options } of model.tables) this.users.add(options.connector ?? "", model);
        for (const { table } of model.batch ? [] : model.writes) this.settleInterval(table, commitIntervalOf(model));
        this.added.push(model);
        break;
      case "CompactionCronJob":
        this.objects.add(objectKey(model), model);
        for (const table of model.tables) this.maintainers.add(tableLocation(table), model);
    }
  }

  /** The other declarations of this table's location. */
  sharingLocation(table: HudiTable | OtherTable): HudiTable[] {
    return this.tablesAt.get(tableLocation(table)).filter((other) => other.id !== table.id);
  }

  /** The tables at other locations that are synced under this one's name. */
  sharingHiveName(table: HudiTable): HudiTable[] {
    const namesakes = this.hiveNames.get(hiveNameOf(table.options) ?? "");
    return namesakes.filter((other) => other.id !== table.id && tableLocation(other) !== tableLocation(table));
  }

  /** The tables that lie inside this one, or hold it. */
  nesting(table: HudiTable): HudiTable[] {
    const location = tableLocation(table);
    const outer = ancestorsOf(location).flatMap((ancestor) => this.tablesAt.get(ancestor));
    return [...outer, ...this.tablesUnder.get(location)].filter((other) => other.id !== table.id);
  }

  /** The jobs that have a table of this connector. A rule may find the job that it is judging among them. */
  jobsUsing(connector: string): Job[] {
    return this.users.get(connector);
  }

  readersOf(topic: string): KafkaTable[] {
    return this.readers.get(topic);
  }

  /** What `filing` puts under this key, from all the stack's jobs. Its index is built when first asked for. */
  filed<T>(filing: Filing<T>, key: string): T[] {
    const index = this.filings.get(filing) ?? { jobs: new Index<Job>(), count: 0 };
    this.filings.set(filing, index);
    for (; index.count < this.added.length; index.count++) {
      const job = this.added[index.count]!;
      for (const each of filing(job).keys()) index.jobs.add(each, job);
    }
    return index.jobs.get(key).flatMap((job) => filing(job).get(key)!);
  }

  /** Every Kafka table through which an INSERT writes this topic. */
  writersOf(topic: string): { job: Job; table: TableDefinition }[] {
    return this.filed(writesByTopic, topic);
  }

  /** Every INSERT into this table's location, with the table as that INSERT has it. */
  writesTo(table: TableDefinition): { job: Job; table: HudiTable; statement: Statement }[] {
    return this.filed(writesByLocation, tableLocation(table));
  }

  maintainersOf(table: HudiTable): CronJob[] {
    return this.maintainers.get(tableLocation(table));
  }

  /**
   * The other workloads that would collide with this one: as the same Kubernetes object, or, on another cluster, in the
   * same state folder.
   */
  sharingName(workload: Job | CronJob): (Job | CronJob)[] {
    const folderOf = (each: Job | CronJob): string => locationOf(stateFolderOf(each));
    const collides = (other: Job | CronJob): boolean =>
      other.cluster === workload.cluster || (other.kind === "FlinkSqlJob" && folderOf(other) === folderOf(workload));
    return this.objects.get(objectKey(workload)).filter((other) => other.id !== workload.id && collides(other));
  }

  /**
   * A table's retention is counted in commits, so it depends on how often its writer commits. The first writer settles
   * that. A CronJob that has to be registered before any writer is declared settles it at the default, and the writer
   * then follows, so that the two never disagree.
   */
  settleInterval(table: HudiTable, interval = DEFAULT_CHECKPOINT_INTERVAL): number {
    const settled = this.settledInterval(table) ?? interval;
    this.intervals.set(table.id, settled);
    return settled;
  }

  settledInterval(table: HudiTable): number | undefined {
    return this.intervals.get(table.id);
  }
}
