/**
 * What one stack tells another. Contracts are stored in stacks' outputs and read by other releases, so a field is never
 * renamed, removed or given another meaning. A new field that a reader may not ignore needs a new format.
 */
import type { ColumnDefinition } from "../../model/tables/column-arguments";
import type { Decoding, SkippedRecords } from "../../model/kafka/decoding";
import type { JarSet } from "../../model/versions/jar-set";
import type { PodData } from "../../model/platform/pod-data";
import type { Policy } from "../../model/platform/policy";
import type { KafkaSecurity, Kerberos, SecretKey } from "../../model/platform/security-data";
import type {
  DynamoDbLock,
  GlueCatalog,
  HiveCatalog,
  Monitoring,
  StorageLock,
  ZooKeeperLock,
} from "../../model/platform/services";
import type { TableFacts } from "../../model/tables/table-facts";
import type { Duration } from "../../model/options/units";
import type { TableVersion, Versions } from "../../model/versions/versions";
import type { Waiver } from "../../model/arguments/waiver";
import type { SharedAccount } from "../../model/platform/shared-account";

export const CONTRACT_FORMAT = 1;

/** Stands in a contract for the value of an option that is a credential. */
export const WITHHELD = "<withheld>";

/**
 * What all contracts have. A contract is plain JSON and holds no credential. `Text` is `string`, or an Input of one
 * where a value may come from another resource. Later releases may add fields.
 */
interface Contract<Kind extends string> {
  readonly formatVersion: 1;
  readonly kind: Kind;
  /** The component's name. */
  readonly name: string;
  /** The stack that declares it, as `<project>/<stack>`. */
  readonly stack: string;
  /** The path of each value that came from an Output. When the exported contract is a secret, these are the secrets. */
  readonly fromOutputs?: readonly (readonly (string | number)[])[];
}

export interface PlatformContract<Text = string> extends Contract<"FlinkPlatform"> {
  readonly versions: Versions;
  readonly namespace: string;
  /** Where workloads run by default, when that is not `namespace`. */
  readonly workloadNamespace?: string;
  readonly database: string;
  readonly stateUri: Text;
  readonly warehouseUri: Text;
  readonly s3: {
    readonly endpoint?: Text;
    readonly region?: Text;
    readonly pathStyleAccess?: boolean;
    readonly credentialsSecret?: Text;
  };
  readonly hadoopConfiguration: Readonly<Record<string, Text>>;
  readonly hadoopConfigMap?: Text;
  readonly kerberos?: Kerberos<Text>;
  readonly catalog?: HiveCatalog<Text> | GlueCatalog<Text>;
  readonly lock?: ZooKeeperLock<Text> | DynamoDbLock<Text> | StorageLock;
  readonly tableVersion?: TableVersion;
  readonly size?: "production" | "development";
  readonly monitoring?: Monitoring;
  /** Absent for the official image. */
  readonly image?: Text;
  readonly bakedJars: readonly JarSet[];
  readonly imagePullSecrets: readonly Text[];
  readonly maven: { readonly url: Text; readonly credentialsSecret?: Text; readonly caSecret?: Text };
  /** What a workload in another namespace takes for its own account. */
  readonly serviceAccount: { readonly name: Text } | { readonly annotations: Readonly<Record<string, Text>> };
  readonly accounts: { readonly jobs: SharedAccount<Text>; readonly maintenance: SharedAccount<Text> };
  /** The ConfigMap that owns the accounts. A stack that gives it an owner keeps them from being deleted. */
  readonly holder?: string;
  readonly pod: PodData<Text>;
  readonly policy: Policy;
  /** Where stacks claim their tables and names. */
  readonly claims: { readonly namespace: string } | false;
}

interface TableContract<Kind extends string, Text> extends Contract<Kind> {
  readonly tableName: string;
  readonly comment?: string;
  readonly columns: readonly (ColumnDefinition & { readonly name: string })[];
  readonly watermark?: { readonly column: string; readonly delay?: Duration; readonly expression?: string };
  /** The effective connector options. */
  readonly options: Readonly<Record<string, Text>>;
  readonly facts: TableFacts;
  readonly waivers: readonly Waiver[];
}

interface ConnectedContract<Kind extends string, Text> extends TableContract<Kind, Text> {
  readonly primaryKey: readonly string[];
  readonly rateLimit?: number;
  readonly security?: KafkaSecurity<Text>;
  /** What its options refer to. The stack that uses the table needs these Secrets too. */
  readonly secrets: readonly SecretKey<Text>[];
}

export interface KafkaSourceContract<Text = string> extends ConnectedContract<"KafkaSource", Text> {
  readonly partitions?: number;
  readonly badRecords: "fail" | "skip";
  readonly skipRecords?: readonly SkippedRecords[];
  readonly deadLetterTopic?: string;
  readonly decoding?: Decoding;
}

/** Of a KafkaSinkTable, a HudiSourceTable, a JdbcTable or a ConnectorTable. */
export interface OtherTableContract<Text = string> extends ConnectedContract<
  "KafkaSinkTable" | "HudiSourceTable" | "JdbcTable" | "ConnectorTable",
  Text
> {
  readonly partitionBy: readonly string[];
  readonly jars: readonly string[];
  /** Those that write a HudiSourceTable. */
  readonly versions?: Versions;
}

export interface Publication {
  readonly namespace: string;
  readonly name: string;
}

/** What the declaring stack has settled about a table's maintenance. Every writer and CronJob uses these very numbers. */
export interface MaintenanceTerms {
  /** The checkpoint interval that the retention was worked out for. */
  readonly commitInterval: Duration;
  readonly retainedCommits: number;
  readonly archiveMinCommits: number;
  readonly archiveMaxCommits: number;
  /** Whether the declaring stack has the table's CronJob. */
  readonly hasCronJob: boolean;
  /** The Lease in which each deployment of the declaring stack publishes the retention, for another stack's CronJob. */
  readonly publishedIn?: Publication;
}

export interface HudiTableContract<Text = string> extends TableContract<"HudiSinkTable", Text> {
  readonly versions: Versions;
  /** Whether the table names its `versions` or its `tableVersion` itself, which lets its writer upgrade it. */
  readonly ownVersions: boolean;
  readonly database: string;
  readonly path: Text;
  readonly primaryKey: readonly string[];
  readonly partitionBy: readonly string[];
  /** Whether rows are declared to move between partitions. */
  readonly rowsMove: boolean;
  readonly compactEvery: Duration;
  readonly retention?: number | Duration;
  readonly updateWindow?: Duration;
  readonly maintainedBy?: string;
  readonly maintenance: MaintenanceTerms;
  readonly existing: boolean;
  readonly recreated?: { readonly reason: string };
  readonly retired: boolean;
}
