import * as pulumi from "@pulumi/pulumi";
import { kafkaSourceContract } from "../formats/contracts/write";
import type { Columns, PhysicalColumnName } from "../model/tables/column-arguments";
import type { KafkaSourceContract } from "../formats/contracts/contract";
import type { Decoding, SkippedRecords } from "../model/kafka/decoding";
import { kafkaSourceModel, kafkaSourceSchema } from "../model/kafka/source";
import type { KafkaSecurity } from "../model/platform/security-data";
import type { FromStackOptions, TableArgs } from "./common-args";
import { publishContract } from "./stacks/contracts";
import { Draft } from "./lifecycle/draft";
import { ownSource } from "./stacks/from-stack";
import { checkExpressions } from "./lifecycle/sql-arguments";
import { readContract } from "./stacks/stack-outputs";

type RowFormat = "json" | "csv" | "raw" | "avro" | "avro-confluent";

/** A format of rows, or of the changes to them. */
export type KafkaFormat =
  RowFormat | "debezium-json" | "debezium-avro-confluent" | "canal-json" | "maxwell-json" | "ogg-json";

/** What the readers and the writers of a topic have in common. */
export interface KafkaConnectionArgs {
  /** One broker or several, each as `host:port`. */
  readonly bootstrapServers: pulumi.Input<string | readonly pulumi.Input<string>[]>;
  /** [SASL and TLS](../../docs/pipelines/secured-kafka.md). Default: plain text, with no authentication. */
  readonly security?: KafkaSecurity<pulumi.Input<string>>;
  /** The format of the records' values: rows, or [changes](../../docs/pipelines/change-data.md) to rows. */
  readonly format: KafkaFormat;
  /** The format of the records' keys. A source reads keys only with `upsert`. Default: `"json"`. */
  readonly keyFormat?: RowFormat;
  /** The schema registry. Its Secret has the keys `username` and `password`. Required with the Confluent formats. */
  readonly schemaRegistry?: { readonly url: pulumi.Input<string>; readonly credentialsSecret?: pulumi.Input<string> };
  /** Whether each record replaces the last one of its key, and one without a value deletes it. Default: false. */
  readonly upsert?: boolean;
}

/** Where a job without saved state starts to read. */
export type StartFrom =
  | "earliest"
  | "latest"
  | "group-offsets"
  /** An ISO time with its zone, or milliseconds since 1970. */
  | { readonly timestamp: string | number }
  /** The first offset to read, by partition. */
  | { readonly offsets: Readonly<Record<number, number>> };

export interface KafkaSourceArgs<C extends Columns = Columns> extends TableArgs<C>, KafkaConnectionArgs {
  /** One topic or several. Required unless `topicPattern` is set. */
  readonly topic?: string | readonly string[];
  /** A Java regular expression over topic names. Required unless `topic` is set. */
  readonly topicPattern?: string;
  /** The consumer group, to which the job commits its offsets. Required unless you waive `kafka/group-id`. */
  readonly groupId?: string;
  /** What identifies a row of an upsert topic or of a change format. Default: none, so Flink compares whole rows. */
  readonly primaryKey?: readonly PhysicalColumnName<C>[];
  /**
   * Where a job with no saved state starts to read. There is no default, since each choice skips or repeats rows for
   * someone. Required unless `upsert` is set, which reads a topic from its start, or you waive `kafka/startup`.
   */
  readonly startFrom?: StartFrom;
  /**
   * Where to start a partition for which the group has no offset; `"none"` stops the job. It never skips a
   * [gap](../../docs/gaps.md). Required with `startFrom: "group-offsets"`.
   */
  readonly offsetReset?: "earliest" | "latest" | "none";
  /**
   * How many partitions the source reads, over all its topics. It sets the job's default parallelism, and how
   * `rateLimit` is shared out. Default: unknown.
   */
  readonly partitions?: number;
  /**
   * Rows a second, for the whole source, so that a [backlog](../../docs/pipelines/backlog.md) cannot stall checkpoints.
   * Default: no limit, which gets a warning.
   */
  readonly rateLimit?: number;
  /**
   * What to do with a [record whose values do not fit](../../docs/decoding.md#bad-records) the columns or the table.
   * `"skip"` logs it and counts it in the metric `skippedRecords`, and still fails if all records are bad. Default:
   * `"fail"`, so that no row is dropped unasked.
   */
  readonly badRecords?: "fail" | "skip";
  /**
   * Records to skip, whatever they hold. The error of a job that stops at one prints the value to paste. Default: none.
   */
  readonly skipRecords?: readonly SkippedRecords[];
  /** A topic on the same brokers that gets a copy of each skipped record. It must exist. Default: none. */
  readonly deadLetterTopic?: string;
  /**
   * Says how to read [values that could mean two things](../../docs/decoding.md#values-that-could-mean-two-things),
   * such as a time with no zone. Default: the job stops at such a value.
   */
  readonly decoding?: Decoding;
}

/** What this stack sets for itself. For each of these that you leave out, the exporting stack's value holds. */
export interface SourceFromStackOptions
  extends FromStackOptions, Pick<KafkaSourceArgs, "badRecords" | "skipRecords" | "deadLetterTopic" | "decoding"> {
  /** This stack's consumer group. Default: the other stack's, whose committed offsets the two would then share. */
  readonly groupId?: string;
}

/** A Kafka topic, as a table that a job's SQL reads. It creates no topic. */
export class KafkaSource<const C extends Columns = Columns> extends pulumi.ComponentResource {
  /** The table's name in SQL. */
  readonly tableName: string;
  /** The table as plain data, to export from the stack. */
  readonly contract: KafkaSourceContract<pulumi.Input<string>>;

  constructor(name: string, args: KafkaSourceArgs<C>, opts?: pulumi.ComponentResourceOptions) {
    const draft = new Draft("KafkaSource", name, args);
    checkExpressions(draft);
    const declare = draft.judge(kafkaSourceSchema, kafkaSourceModel);
    super("flink-hudi:index:KafkaSource", name, {}, opts);
    const declaration = declare(this);

    this.tableName = declaration.model.tableName;
    this.contract = publishContract(declaration, `${name}.source`, kafkaSourceContract);
    this.registerOutputs({ contract: this.contract });
  }

  /**
   * A source that another stack exports, for a job's `sources`.
   *
   * @param output The name of the output that has its contract.
   * @throws ContractError
   */
  static async fromStack(
    stack: pulumi.StackReference,
    output: string,
    options: SourceFromStackOptions = {},
  ): Promise<KafkaSourceContract<pulumi.Input<string>>> {
    return ownSource(await readContract("KafkaSource", stack, output), options, "KafkaSource.fromStack");
  }
}
