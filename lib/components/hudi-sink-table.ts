import * as pulumi from "@pulumi/pulumi";
import { hudiTableContract, maintenanceTerms } from "../formats/contracts/write";
import { adoptionProblems } from "../model/hudi/adoption";
import type { Columns, PhysicalColumnName } from "../model/tables/column-arguments";
import type { HudiTableContract, MaintenanceTerms, PlatformContract } from "../formats/contracts/contract";
import { type HudiTable, qualifiedName } from "../model/hudi/table";
import type { Duration, Size } from "../model/options/units";
import type { TableVersion, Versions } from "../model/versions/versions";
import type { FromStackOptions, TableArgs } from "./common-args";
import { publishContract } from "./stacks/contracts";
import { declarations } from "./lifecycle/declaration";
import { Draft } from "./lifecycle/draft";
import type { FlinkPlatform } from "./flink-platform";
import { ownTables } from "./stacks/from-stack";
import { partialUpdateSql } from "./lifecycle/partial-streams";
import { reference } from "./lifecycle/references";
import { checkTableVersion } from "./lifecycle/workload-checks";
import { currentRegistry } from "./lifecycle/registry";
import { publishRetention } from "./guards/retention";
import { checkExpressions } from "./lifecycle/sql-arguments";
import { readContract, readContracts } from "./stacks/stack-outputs";
import { hudiTableSchema } from "../model/hudi/table-schema";
import { hudiTableModel } from "../model/hudi/table-model";

/** Finds a key's file by hashing. It keeps no state, and Spark can write the table too. */
export interface BucketIndex<Name extends string = string> {
  readonly type: "bucket";
  /**
   * [Buckets](../../docs/sizing.md#buckets) in each partition, at about 2 GiB of raw data each. It cannot change once
   * the table has data.
   */
  readonly buckets: number;
  /** The key columns that are hashed. Default: the whole key. */
  readonly hashFields?: readonly Name[];
}

/** Keeps each key's file in Flink's state. It needs no size estimate, and suits up to 200 million rows. */
export interface StateIndex {
  readonly type: "state";
  /**
   * Rows move between partitions unless all partition columns are
   * [taken never to change](../../docs/rows.md#a-row-whose-partition-value-changes). `true` moves them even then.
   * Default: false.
   */
  readonly global?: boolean;
  /** How long a key is remembered. Default: for ever, since a forgotten key is written a second time. */
  readonly ttl?: Duration;
}

export interface HudiSinkTableArgs<C extends Columns = Columns> extends TableArgs<C> {
  /** The platform that it belongs to. */
  readonly platform: FlinkPlatform | PlatformContract<pulumi.Input<string>>;
  /** The columns that identify a row. Required unless `operation` is `"insert"`. */
  readonly primaryKey?: readonly PhysicalColumnName<C>[];
  /**
   * The column that orders a key's versions, such as its update time: the largest value wins. Required unless
   * `operation` is `"insert"`, or you waive `hudi/precombine-field`.
   */
  readonly precombineField?: PhysicalColumnName<C>;
  /**
   * The partition columns: strings, such as the creation day. Under a bucket index their values
   * [may have to stay the same](../../docs/rows.md#a-row-whose-partition-value-changes) for a key. Default: no
   * partitions.
   */
  readonly partitionBy?: readonly PhysicalColumnName<C>[];
  /** How the writer finds a key's file. Default: `{ type: "state" }`, because no bucket count suits every table. */
  readonly index?: BucketIndex<PhysicalColumnName<C>> | StateIndex;
  /** The table's database, in its path and in the catalog. Default: the platform's. */
  readonly database?: string;
  /** Where the table is stored. Default: `<warehouseUri>/<database>/<table>`. */
  readonly path?: pulumi.Input<string>;
  /**
   * Hudi's table type. Streaming upserts into `"COPY_ON_WRITE"` rewrite whole files, and need a waiver. Default:
   * `"MERGE_ON_READ"`.
   */
  readonly tableType?: "MERGE_ON_READ" | "COPY_ON_WRITE";
  /** `"insert"` appends every row, and needs no key, index or compaction. Default: `"upsert"`. */
  readonly operation?: "upsert" | "insert";
  /**
   * A NULL leaves the stored value as it is, so that
   * [each stream can send its own columns](../../docs/pipelines/partial-update.md). It cannot change later. Default:
   * false.
   */
  readonly partialUpdate?: boolean;
  /**
   * Keeps each change, so that a streaming reader
   * [gets retractions](../../docs/pipelines/hudi-source.md#aggregates-over-updates). It cannot change later. Default:
   * false.
   */
  readonly changelog?: boolean;
  /**
   * [Matches the columns to the stored ones by name](../../docs/hudi-sink-table.md#columns-by-name), so that a new one may
   * stand anywhere, and a nullable one that is left out stays in the table. It cannot be turned off later. Default: false.
   */
  readonly columnsByName?: boolean;
  /**
   * Turns on Hudi's [metadata table](../../docs/pipelines/locks-and-hdfs.md#the-metadata-table), which spares readers a
   * listing of the files. It needs the platform's `lock`. Default: false.
   */
  readonly metadataTable?: boolean;
  /**
   * The table's name in the platform's `catalog`, or `false` to keep it out. Default: its own database and name, if the
   * platform has a catalog.
   */
  readonly hiveSync?: { readonly database?: string; readonly table?: string } | false;
  /**
   * How often the writer schedules a compaction, which the CronJob then executes. Default: `"2 h"`, twice the CronJob's
   * default period.
   */
  readonly compactEvery?: Duration;
  /**
   * How much history Hudi's cleaner keeps, as a number of commits or as a time. It deletes no row: `expireAfter` does. Default: on
   * MERGE_ON_READ, the commits of twice `compactEvery`, which is also the least; on COPY_ON_WRITE, 10 commits, so that
   * a running query keeps its files.
   */
  readonly retention?: number | Duration;
  /**
   * Has the CronJob [drop the partitions](../../docs/keeping-tables.md#drop-old-partitions) whose date is further back
   * than this, from storage and from the catalog. Default: never, since it deletes data.
   */
  readonly expireAfter?: Duration;
  /**
   * How soon [the bytes of a deleted or replaced row](../../docs/keeping-tables.md#purge-deleted-rows) have left the
   * table's storage. Default: no promise, so they may stay for as long as the table gets no commits.
   */
  readonly purgeWithin?: Duration;
  /** How large a Parquet file may grow, by writing or by clustering. Default: Hudi's 120 MiB. */
  readonly targetFileSize?: Size;
  /**
   * Whether the CronJob [merges the small files](../../docs/keeping-tables.md#merge-small-files) of a table with the
   * operation `"insert"`. Default: true, since each commit adds some.
   */
  readonly clustering?: boolean;
  /**
   * How long after its creation a row may still be updated. Rules check that TTLs are at least that long. Default:
   * unknown.
   */
  readonly updateWindow?: Duration;
  /**
   * The [stack that has the table's CronJob](../../docs/stacks.md#maintenance-in-another-stack), as
   * `<project>/<stack>`. Default: this one.
   */
  readonly maintainedBy?: string;
  /**
   * The releases that the table's job and CronJob run. Naming newer ones
   * [upgrades the table](../../docs/changes.md#upgrade-hudi) for good. Default: the platform's. When those change, a
   * deployed table has to name its own.
   */
  readonly versions?: Versions;
  /**
   * The format of its files, which decides [who can read them](../../docs/aws.md#who-reads-which-table). Naming a newer
   * one upgrades the table for good. Default: the platform's.
   */
  readonly tableVersion?: TableVersion;
  /**
   * [Adopts](../../docs/changes.md#adopt-a-table-or-a-job) a table that other tools wrote. You must then spell out its
   * layout, so that no default of this package changes it. Default: false.
   */
  readonly existing?: boolean;
  /**
   * Allows one change of a [frozen property](../../docs/changes.md#frozen-properties) or of the schema, because nothing
   * was written yet, or the table was wiped or rescaled. Another change needs another reason. The job still checks the
   * stored table. Default: none.
   */
  readonly recreated?: { readonly reason: string };
  /**
   * Says that the writer has [stopped for good](../../docs/operations.md#retire-a-table), so the CronJob itself
   * schedules the compaction of what is left. Default: false.
   */
  readonly retired?: boolean;
}

/** One of the streams that fill a table of partial updates. */
export interface PartialStream<Name extends string = string> {
  /** A source, or the name of a table or a view. */
  readonly from: string | { readonly tableName: string };
  /**
   * The columns that this stream fills: a list of names that it shares with the table, or a SQL expression for each.
   * Key, partition and precombine columns that you leave out come from its columns of the same names.
   */
  readonly columns: readonly Name[] | { readonly [Column in Name]?: string };
  /** A SQL condition. Default: every row. */
  readonly where?: string;
}

/** A Hudi table that a job's SQL writes. The job creates it in storage, and nothing here ever deletes it. */
export class HudiSinkTable<const C extends Columns = Columns> extends pulumi.ComponentResource {
  /** The table's name in SQL. */
  readonly tableName: string;
  /** The table's database. */
  readonly database: string;
  /** Where the table is stored. */
  readonly path: pulumi.Output<string>;
  /** The table as plain data, to export from the stack. */
  readonly contract: HudiTableContract<pulumi.Input<string>>;

  constructor(name: string, args: HudiSinkTableArgs<C>, opts?: pulumi.ComponentResourceOptions) {
    const draft = new Draft("HudiSinkTable", name, args);
    const platform = reference(draft, "FlinkPlatform", "platform");
    checkExpressions(draft);
    for (const { path, message } of adoptionProblems(draft.args)) draft.problem(path, message);
    const declare = draft.judge(hudiTableSchema, (identity, settings, resolve) => {
      if (settings.hiveSync && !platform.model.catalog)
        draft.problem("hiveSync", "The platform has no catalog to sync to.");
      checkTableVersion(draft, settings.tableVersion, settings.versions ?? platform.model.versions);
      return { ...hudiTableModel(identity, settings, resolve(platform)), platformName: platform.model.name };
    });
    super("flink-hudi:index:HudiSinkTable", name, {}, opts);
    const declaration = declare(this);
    const { model, stack } = declaration;
    currentRegistry().guards.watchTable(declaration, platform.model);

    this.tableName = model.tableName;
    this.database = model.database;
    this.contract = publishContract(declaration, `${qualifiedName(model)}.table`, hudiTableContract);
    this.path = pulumi.output(this.contract.path);
    const maintenance = Promise.resolve().then(() => maintenanceTerms(model, stack));
    this.registerOutputs({ contract: { ...this.contract, maintenance } });

    // The writer is declared after its table, and Pulumi reads a stack's outputs after both. Whoever reads this sooner
    // fixes the retention, and the writer then follows, so that two stacks never disagree. Only a contract that is read
    // can reach another stack, so that is also when the retention is published.
    Object.defineProperty(this.contract, "maintenance", {
      get(): MaintenanceTerms {
        stack.settleInterval(model);
        const publishedIn = publishRetention(declaration, platform);
        return { ...maintenanceTerms(model, stack), ...(publishedIn && { publishedIn }) };
      },
    });
  }

  /**
   * The INSERT that fills the table from several streams, each with NULL for the columns of the others.
   *
   * @throws ArgumentError
   */
  partialUpdateSql<Own extends Columns>(
    this: HudiSinkTable<Own>,
    streams: readonly PartialStream<PhysicalColumnName<Own>>[],
  ): string {
    return partialUpdateSql(declarations.get(this)!.model as HudiTable, streams);
  }

  /**
   * A table that another stack exports, for a job's `sinks` or a CronJob's `tables`.
   *
   * @param output The name of the output that has its contract.
   * @throws ContractError
   */
  static async fromStack(
    stack: pulumi.StackReference,
    output: string,
    options: FromStackOptions = {},
  ): Promise<HudiTableContract<pulumi.Input<string>>> {
    const contract = await readContract("HudiSinkTable", stack, output);
    return ownTables([contract], options, "HudiSinkTable.fromStack")[0]!;
  }

  /** As `fromStack`, for an output that is an array of contracts, or an object of them. */
  static async allFromStack(
    stack: pulumi.StackReference,
    output: string,
    options: FromStackOptions = {},
  ): Promise<HudiTableContract<pulumi.Input<string>>[]> {
    return ownTables(await readContracts("HudiSinkTable", stack, output), options, "HudiSinkTable.allFromStack");
  }
}
