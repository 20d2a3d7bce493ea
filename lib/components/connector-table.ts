import * as pulumi from "@pulumi/pulumi";
import type { Columns, PhysicalColumnName } from "../model/tables/column-arguments";
import { connectorTableModel, connectorTableSchema } from "../model/tables/connector-table";
import type { OtherTableContract } from "../formats/contracts/contract";
import type { SecretKey } from "../model/platform/security-data";
import type { FromStackOptions, TableArgs } from "./common-args";
import { published, tableDraft, tableFromStack } from "./lifecycle/other-table";

export interface ConnectorTableArgs<C extends Columns = Columns> extends TableArgs<C> {
  /**
   * Flink's identifier for it, such as `"doris"` or `"elasticsearch-7"`. It also decides which
   * [rules](../../docs/connectors.md) apply.
   */
  readonly connector: string;
  /** The Maven coordinates of the connector and what it needs. Default: none, for one that the image has. */
  readonly jars?: readonly string[];
  /** The columns that identify a row. Default: no key. */
  readonly primaryKey?: readonly PhysicalColumnName<C>[];
  /** The partition columns. Default: no partitions. */
  readonly partitionBy?: readonly PhysicalColumnName<C>[];
  /**
   * The options whose values come from Kubernetes [Secrets](../../docs/pipelines/other-connectors.md#secrets), by
   * option key. Default: none.
   */
  readonly secretOptions?: Readonly<Record<string, SecretKey<pulumi.Input<string>>>>;
}

/** A table of any other Flink connector. It creates nothing in that system. */
export class ConnectorTable<const C extends Columns = Columns> extends pulumi.ComponentResource {
  /** The table's name in SQL. */
  readonly tableName: string;
  /** The table as plain data, to export from the stack. */
  readonly contract: OtherTableContract<pulumi.Input<string>>;

  constructor(name: string, args: ConnectorTableArgs<C>, opts?: pulumi.ComponentResourceOptions) {
    const declare = tableDraft("ConnectorTable", name, args).judge(connectorTableSchema, connectorTableModel);
    super("flink-hudi:index:ConnectorTable", name, {}, opts);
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
    return tableFromStack("ConnectorTable", stack, output, options);
  }
}
