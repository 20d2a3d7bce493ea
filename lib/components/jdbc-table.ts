import * as pulumi from "@pulumi/pulumi";
import type { Columns, PhysicalColumnName } from "../model/tables/column-arguments";
import type { OtherTableContract } from "../formats/contracts/contract";
import { jdbcTableModel, jdbcTableSchema } from "../model/tables/jdbc-table";
import type { Duration } from "../model/options/units";
import type { FromStackOptions, TableArgs } from "./common-args";
import { published, tableDraft, tableFromStack } from "./lifecycle/other-table";

export interface JdbcTableArgs<C extends Columns = Columns> extends TableArgs<C> {
  /** The JDBC URL, with no credentials in it, such as `"jdbc:postgresql://db:5432/shop"`. DWS takes PostgreSQL's. */
  readonly url: pulumi.Input<string>;
  /** The table's name in the database, with its schema where that is needed. It must exist. */
  readonly table: string;
  /**
   * The columns of a unique constraint, by which rows are upserted. A streaming sink needs them, or a waiver of
   * `jdbc/primary-key`. Default: none, so rows are appended, and a restart repeats some.
   */
  readonly primaryKey?: readonly PhysicalColumnName<C>[];
  /** A Secret with the keys `username` and `password`. Default: none. */
  readonly credentialsSecret?: pulumi.Input<string>;
  /** When a sink sends its rows, besides at each checkpoint. Default: the connector's 100 rows or 1 s. */
  readonly flush?: { readonly rows?: number; readonly interval?: Duration };
  /**
   * How many rows of a `FOR SYSTEM_TIME AS OF` lookup each subtask keeps, and for how long. A key that was not found is
   * not cached. Default: no cache, so each row is a query.
   */
  readonly lookupCache?: { readonly rows: number; readonly ttl: Duration };
  /** The Maven coordinates of the driver, unless the image has it. Default: none; PostgreSQL's comes with the connector. */
  readonly jars?: readonly string[];
}

/** A table in a database, that a job writes, scans or looks rows up in. It creates no table. */
export class JdbcTable<const C extends Columns = Columns> extends pulumi.ComponentResource {
  /** The table's name in SQL. */
  readonly tableName: string;
  /** The table as plain data, to export from the stack. */
  readonly contract: OtherTableContract<pulumi.Input<string>>;

  constructor(name: string, args: JdbcTableArgs<C>, opts?: pulumi.ComponentResourceOptions) {
    const declare = tableDraft("JdbcTable", name, args).judge(jdbcTableSchema, jdbcTableModel);
    super("flink-hudi:index:JdbcTable", name, {}, opts);
    ({ tableName: this.tableName, contract: this.contract } = published(declare(this)));
    this.registerOutputs({ contract: this.contract });
  }

  /**
   * A table that another stack exports, for a job's `sources` or `sinks`.
   *
   * @param output The name of the output that has its contract.
   * @throws ContractError
   */
  static fromStack(
    stack: pulumi.StackReference,
    output: string,
    options: FromStackOptions = {},
  ): Promise<OtherTableContract<pulumi.Input<string>>> {
    return tableFromStack("JdbcTable", stack, output, options);
  }
}
