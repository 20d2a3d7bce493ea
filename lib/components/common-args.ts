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
  /** Needed only where the other stack has waived `job/plaintext-secret`. Default: none. */
  readonly credentials?: Credentials;
}

export interface ComponentArgs {
  /** Rules that do not apply to this component, each with its reason. Default: none. */
  readonly waivers?: readonly Waiver[];
}

export interface TableArgs<C extends Columns> extends ComponentArgs {
  /** The columns, in order. The compiler checks their names; their types are checked when the program runs. */
  readonly columns: C;
  /** The table's name in SQL. Default: the component's name. */
  readonly tableName?: string;
  /** Default: none. */
  readonly comment?: string;
  /** Default: none, so the table has no event time. */
  readonly watermark?: Watermark<ColumnName<C>>;
  /** Connector options, laid over the generated ones. The rules judge the result. Default: none. */
  readonly options?: RawOptions;
  /** Sizes and other facts for the rules. Default: none, so the rules that need one are not evaluated. */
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
 * Changes a manifest in place, or returns another. It may run more than once. A field that an argument sets and a rule
 * reads cannot be changed here.
 */
export type Transform = (manifest: ManifestData) => ManifestData | void;

export interface WorkloadArgs extends ComponentArgs {
  /** The name of the FlinkDeployment or CronJob. Default: the component's name. */
  readonly deploymentName?: string;
  /** Stops the workload without deleting it. A job stops with a savepoint, and resumes from it. Default: false. */
  readonly suspended?: boolean;
  /** The gaps to go on past. A workload that finds rows gone stops, and prints the gap's name. Default: none. */
  readonly acceptGaps?: readonly string[];
  /** A namespace that exists, and holds the Secrets that are named. Default: the platform's. */
  readonly namespace?: string;
  /** Default: the platform's. */
  readonly serviceAccount?: ServiceAccountArgs;
  /** It has the jars if the platform's has. Default: the platform's, or the official one for the tables' versions. */
  readonly image?: pulumi.Input<string>;
  /** Default: the platform's. */
  readonly imagePullSecrets?: readonly pulumi.Input<string>[];
  /** Default: the platform's Secret. */
  readonly s3?: { readonly credentialsSecret: pulumi.Input<string> };
  /** Default: the platform's Secrets. */
  readonly maven?: MavenSecrets;
  /** Default: the platform's principal and keytab. */
  readonly kerberos?: { readonly principal: pulumi.Input<string>; readonly keytabSecret: pulumi.Input<string> };
  /** Added to the platform's. Default: none. */
  readonly pod?: PodArgs;
}
