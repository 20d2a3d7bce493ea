import type * as pulumi from "@pulumi/pulumi";
import type { ColumnName, Columns, Watermark } from "../model/tables/column-arguments";
import type { TableFacts } from "../model/tables/table-facts";
import type { PodData } from "../model/platform/pod-data";
import type { Waiver } from "../model/arguments/waiver";

/** Keys and values for an engine. A value may be an Output unless a rule reads it. */
export type RawOptions = Readonly<Record<string, pulumi.Input<string> | number | boolean>>;

/** The values of the options that a contract withholds, by their keys. */
export type Credentials = Readonly<Record<string, pulumi.Input<string>>>;

export interface FromStackOptions {
  /**
   * The values of options that hold a credential, by option key. A contract leaves those out. They exist only where the
   * other stack has waived `job/plaintext-secret`. Default: none.
   */
  readonly credentials?: Credentials;
}

export interface ComponentArgs {
  /** Rules that this component may break, each with a reason. See [Waivers](../../docs/waivers.md). Default: none. */
  readonly waivers?: readonly Waiver[];
}

export interface TableArgs<C extends Columns> extends ComponentArgs {
  /**
   * The [columns](../../docs/kafka-source.md#columns), in order. The compiler checks their names; their types are
   * checked when the program runs.
   */
  readonly columns: C;
  /** The table's name in SQL. Default: the component's name. */
  readonly tableName?: string;
  /** The table's SQL comment. Default: none. */
  readonly comment?: string;
  /** Makes a timestamp column the event time. Default: none, so the table has no event time. */
  readonly watermark?: Watermark<ColumnName<C>>;
  /**
   * Raw connector [options](../../docs/options.md). They override the generated ones, and the rules check the result.
   * Default: none.
   */
  readonly options?: RawOptions;
  /**
   * Row counts and other [facts](../../docs/facts.md) that some rules need. Default: none, so those rules are not
   * evaluated.
   */
  readonly facts?: TableFacts;
}

/**
 * An account that exists already, by its name, or the annotations for the one that the library creates (such as
 * `eks.amazonaws.com/role-arn`, for workload identity). Either way it is bound to the Role that the workload needs.
 */
export type ServiceAccountArgs =
  | pulumi.Input<string>
  | { readonly name: pulumi.Input<string> }
  | { readonly annotations: Readonly<Record<string, pulumi.Input<string>>> };

export type PodArgs = PodData<pulumi.Input<string>>;

export interface MavenSecrets {
  /** A Secret with the keys `username` and `password`. Default: none. */
  readonly credentialsSecret?: pulumi.Input<string>;
  /** A Secret with the key `ca.crt`, for a repository under a private authority. Default: none. */
  readonly caSecret?: pulumi.Input<string>;
}

/** A Kubernetes object as plain data. A value that is not known yet is a placeholder string. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- any field of the object may be read and set
export type ManifestData = Record<string, any>;

/**
 * Changes a manifest in place, or returns another. It may run more than once. It may not change a field that the rules
 * have checked: use that field's argument.
 */
export type Transform = (manifest: ManifestData) => ManifestData | void;

export interface WorkloadArgs extends ComponentArgs {
  /**
   * The name of the FlinkDeployment or CronJob. A job's state folder has this name too. Default: the component's name.
   */
  readonly deploymentName?: string;
  /** Stops the workload without deleting it. A job stops with a savepoint, and resumes from it. Default: false. */
  readonly suspended?: boolean;
  /**
   * The ids of the [gaps](../../docs/gaps.md) whose missing rows you accept. A workload that finds a gap stops, and
   * prints its id. Default: none.
   */
  readonly acceptGaps?: readonly string[];
  /** Where it runs. The namespace must exist, and hold the Secrets that the workload uses. Default: the platform's. */
  readonly namespace?: string;
  /** The account that its pods run as. Default: the platform's. */
  readonly serviceAccount?: ServiceAccountArgs;
  /**
   * The pods' image. It must have the same jars built in as the platform's image. Default: the platform's, or the
   * official one for the tables' versions.
   */
  readonly image?: pulumi.Input<string>;
  /** The Secrets for pulling the image. Default: the platform's. */
  readonly imagePullSecrets?: readonly pulumi.Input<string>[];
  /** Other S3 credentials for this workload. Default: the platform's Secret. */
  readonly s3?: { readonly credentialsSecret: pulumi.Input<string> };
  /** Other Secrets for the platform's Maven repository. Default: the platform's Secrets. */
  readonly maven?: MavenSecrets;
  /** Another Kerberos login for this workload. Default: the platform's principal and keytab. */
  readonly kerberos?: { readonly principal: pulumi.Input<string>; readonly keytabSecret: pulumi.Input<string> };
  /** Labels, placement and other pod settings, added to the platform's. Default: none. */
  readonly pod?: PodArgs;
}
