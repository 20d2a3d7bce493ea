import * as pulumi from "@pulumi/pulumi";
import type { Columns, PhysicalColumnName } from "../model/tables/column-arguments";
import type { OtherTableContract } from "../formats/contracts/contract";
import { isChangeFormat } from "../model/kafka/connection";
import { kafkaSinkModel, kafkaSinkSchema } from "../model/kafka/sink";
import type { Duration } from "../model/options/units";
import type { FromStackOptions, TableArgs } from "./common-args";
import { type KafkaConnectionArgs, KafkaSource, type KafkaSourceArgs } from "./kafka-source";
import { published, tableDraft, tableFromStack } from "./lifecycle/other-table";

export interface KafkaSinkTableArgs<C extends Columns = Columns> extends TableArgs<C>, KafkaConnectionArgs {
  /** The topic to write. It must exist. */
  readonly topic: string;
  /** The topic's partition count, for the jobs that read it. Default: unknown. */
  readonly partitions?: number;
  /** The columns of a record's key, which keeps a key's rows in order. An upsert topic needs them. Default: no key. */
  readonly primaryKey?: readonly PhysicalColumnName<C>[];
  /**
   * Whether a restart may repeat records. An upsert topic takes no such setting, since a repeat does no harm there.
   * Default: `"exactly-once"`.
   */
  readonly delivery?: "exactly-once" | "at-least-once";
  /**
   * How long the brokers keep a transaction open: at most their `transaction.max.timeout.ms`. If a crashed job stays
   * down for longer, they [abort its last one](../../docs/gaps.md#exactly-once-kafka-sinks). Default: `"15 min"`, the
   * brokers' default limit.
   */
  readonly transactionTimeout?: Duration;
}

/** The arguments of a `KafkaSource` that the topic's declaration leaves to each reader. */
export type TopicReaderArgs = Pick<
  KafkaSourceArgs,
  | "groupId"
  | "startFrom"
  | "offsetReset"
  | "rateLimit"
  | "badRecords"
  | "skipRecords"
  | "deadLetterTopic"
  | "decoding"
  | "tableName"
  | "options"
  | "waivers"
>;

/** Each table's arguments, for `source`. They are no field of the class, since Pulumi stores every field of a component that a stack exports. */
const DECLARED = new WeakMap<object, KafkaSinkTableArgs>();

/** A Kafka topic that a job's SQL writes. It creates no topic. */
export class KafkaSinkTable<const C extends Columns = Columns> extends pulumi.ComponentResource {
  /** The table's name in SQL. */
  readonly tableName: string;
  /** The table as plain data, to export from the stack. */
  readonly contract: OtherTableContract<pulumi.Input<string>>;

  constructor(name: string, args: KafkaSinkTableArgs<C>, opts?: pulumi.ComponentResourceOptions) {
    const declare = tableDraft("KafkaSinkTable", name, args).judge(kafkaSinkSchema, kafkaSinkModel);
    super("flink-hudi:index:KafkaSinkTable", name, {}, opts);
    ({ tableName: this.tableName, contract: this.contract } = published(declare(this)));
    DECLARED.set(this, { ...args });
    this.registerOutputs({ contract: this.contract });
  }

  /** The topic as a source: with this table's brokers, security, formats, columns and key, and its name in SQL. */
  source(name: string, args: TopicReaderArgs, opts?: pulumi.ComponentResourceOptions): KafkaSource<C> {
    const declared = DECLARED.get(this)!;
    const { bootstrapServers, security, topic, partitions, format, schemaRegistry, upsert, keyFormat } = declared;
    const { columns, watermark, comment, facts, primaryKey } = declared;
    const shared = {
      ...{ bootstrapServers, security, topic, partitions, format, columns, watermark, comment, facts, upsert },
      schemaRegistry: upsert || format.endsWith("confluent") ? schemaRegistry : undefined,
      keyFormat: upsert ? keyFormat : undefined,
      primaryKey: upsert || isChangeFormat(format) ? primaryKey : undefined,
      tableName: this.tableName,
    };
    return new KafkaSource(name, { ...shared, ...args } as KafkaSourceArgs<C>, { dependsOn: this, ...opts });
  }

  /**
   * A table that another stack exports, for a job's `sinks`.
   *
   * @param output The name of the output that has its contract.
   * @throws ContractError
   */
  static fromStack(
    stack: pulumi.StackReference,
    output: string,
    options: FromStackOptions = {},
  ): Promise<OtherTableContract<pulumi.Input<string>>> {
    return tableFromStack("KafkaSinkTable", stack, output, options);
  }
}
