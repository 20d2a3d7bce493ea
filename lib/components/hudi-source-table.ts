import * as pulumi from "@pulumi/pulumi";
import type { Columns, PhysicalColumnName } from "../model/tables/column-arguments";
import type { HudiTableContract, OtherTableContract } from "../formats/contracts/contract";
import { derivedSource, derivedSourceSchema, statedSource, statedSourceSchema } from "../model/hudi/source";
import { checkWatermark } from "../model/tables/columns";
import type { OtherTable } from "../model/tables/other-table";
import { formatPath } from "../util/plain";
import type { Duration } from "../model/options/units";
import type { Versions } from "../model/versions/versions";
import type { FromStackOptions, TableArgs } from "./common-args";
import type { Declaration } from "./lifecycle/declaration";
import type { HudiSinkTable } from "./hudi-sink-table";
import { published, tableDraft, tableFromStack } from "./lifecycle/other-table";
import { reference } from "./lifecycle/references";

/** A commit by its name, `yyyyMMddHHmmss[SSS]`, or by an ISO time or milliseconds since 1970. */
export type HudiCommit = { readonly commit: string } | { readonly timestamp: string | number };

interface Limited {
  /** Rows a second, for the whole source. Default: no limit. */
  readonly rateLimit?: number;
}

export type HudiRead =
  /** Each commit as it comes. */
  | (Limited & {
      readonly mode: "streaming";
      /** Where a job without saved state starts. `"earliest"` first gives the rows that the table has. */
      readonly startFrom: "earliest" | "latest" | HudiCommit;
      /** How often it looks for new commits. Default: `"60 s"`, as often as a writer makes them. */
      readonly checkInterval?: Duration;
    })
  /** The rows that a range of commits wrote, both ends included. */
  | (Limited & {
      readonly mode: "incremental";
      /** The first commit to read. */
      readonly startFrom: "earliest" | HudiCommit;
      /** The last commit to read. Default: the latest. */
      readonly endAt?: HudiCommit;
    })
  /** The table as it is. */
  | (Limited & { readonly mode: "snapshot" })
  /** For `FOR SYSTEM_TIME AS OF`. It needs Hudi 1.2. */
  | {
      readonly mode: "lookup";
      /** How often each subtask loads the table again. Default: `"1 h"`, as in Hudi. */
      readonly lookupCache?: { readonly ttl: Duration };
    };

/** For a table that a `HudiSinkTable` declares, in this stack or another. */
interface DeclaredTable<C extends Columns> extends Omit<TableArgs<C>, "columns"> {
  /** The table to read. Its path, columns and layout are taken from there. */
  readonly table: HudiSinkTable<C> | HudiTableContract<pulumi.Input<string>>;
}

/** For a table that something else writes. Copy the values from its `.hoodie/hoodie.properties`. */
interface StoredTable<C extends Columns> extends TableArgs<C> {
  /** Where the table is stored. */
  readonly path: pulumi.Input<string>;
  /** The releases that write it. A job on Hudi 0.14 cannot read a table of 1.2. */
  readonly versions: Versions;
  /** Its table type. */
  readonly tableType: "MERGE_ON_READ" | "COPY_ON_WRITE";
  /** Its record key. Default: none. */
  readonly primaryKey?: readonly PhysicalColumnName<C>[];
  /** Its precombine column. Default: none. */
  readonly precombineField?: PhysicalColumnName<C>;
  /** The partition columns. Default: no partitions. */
  readonly partitionBy?: readonly PhysicalColumnName<C>[];
  /** Whether its writer keeps each change. Default: false. */
  readonly changelog?: boolean;
}

/** Which table to read, and how. */
export type HudiSourceTableArgs<C extends Columns = Columns> = (DeclaredTable<C> | StoredTable<C>) & HudiRead;

function judgeSource(name: string, args: unknown): (resource: pulumi.Resource) => Declaration<OtherTable> {
  const draft = tableDraft("HudiSourceTable", name, args);
  if (draft.args.table === undefined && draft.args.path !== undefined)
    return draft.judge(statedSourceSchema, statedSource);
  const table = reference(draft, "HudiSinkTable", "table");
  return draft.judge(derivedSourceSchema, (identity, settings, resolve) => {
    const model = derivedSource(identity, settings, resolve(table));
    checkWatermark({ ...model }, (path, message) => draft.problem(formatPath(path), message));
    return model;
  });
}

/** A Hudi table that a job's SQL reads. */
export class HudiSourceTable<const C extends Columns = Columns> extends pulumi.ComponentResource {
  /** The table's name in SQL. */
  readonly tableName: string;
  /** The table as plain data, to export from the stack. */
  readonly contract: OtherTableContract<pulumi.Input<string>>;

  constructor(name: string, args: HudiSourceTableArgs<C>, opts?: pulumi.ComponentResourceOptions) {
    const declare = judgeSource(name, args);
    super("flink-hudi:index:HudiSourceTable", name, {}, opts);
    ({ tableName: this.tableName, contract: this.contract } = published(declare(this)));
    this.registerOutputs({ contract: this.contract });
  }

  /**
   * A table that another stack exports, for a job's `sources`.
   *
   * @param output The name of the output that has its contract.
   * @throws ContractError
   */
  static fromStack(
    stack: pulumi.StackReference,
    output: string,
    options: FromStackOptions = {},
  ): Promise<OtherTableContract<pulumi.Input<string>>> {
    return tableFromStack("HudiSourceTable", stack, output, options);
  }
}
