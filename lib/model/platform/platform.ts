import * as z from "zod";
import { type Declared, type Identity, waivers } from "../arguments/declared";
import type { JarSet } from "../versions/jar-set";
import { jarSet } from "../versions/jars";
import type { Options } from "../options/options";
import { deepFreeze, isPlainObject } from "../../util/plain";
import { annotations, labels, type PodModel, podSettings } from "./pod";
import { NO_POLICY, type Policy } from "./policy";
import { policyArguments } from "./policy-schema";
import { rawOptions } from "../options/raw-options";
import { choose, dnsLabel, httpUrl, late, matching, object, objectName, storageUri } from "../arguments/schema";
import { secretName } from "./secrets";
import type { Kerberos } from "./security-data";
import type { DynamoDbLock, GlueCatalog, HiveCatalog, Monitoring, StorageLock, ZooKeeperLock } from "./services";
import type { TableVersion, Versions } from "../versions/versions";
import { VERSION_PAIRS } from "../versions/releases";
import type { SharedAccount } from "./shared-account";

export const MAVEN_CENTRAL = "https://repo.maven.apache.org/maven2";

export const image = late(matching(/^\S+$/, "an image reference"));
export const databaseName = matching(/^\w+$/, "a database name: letters, digits and _");

const existingAccount = object({ name: late(objectName) });
const ownAccount = object({ annotations });

export type AccountSetting = z.infer<typeof existingAccount> | z.infer<typeof ownAccount>;

export const serviceAccount = choose<AccountSetting>((input) => {
  if (!isPlainObject(input)) return late(objectName).transform((name) => ({ name }));
  return "name" in input ? existingAccount : ownAccount;
});

export const versions = object({ flink: z.string(), hudi: z.string() }).transform((input, context): Versions => {
  const pair = VERSION_PAIRS.find(({ flink, hudi }) => flink === input.flink && hudi === input.hudi);
  if (pair) return pair;
  const pairs = VERSION_PAIRS.map(({ flink, hudi }) => `{ flink: "${flink}", hudi: "${hudi}" }`).join(" or ");
  const message = `Flink ${input.flink} with Hudi ${input.hudi} is not supported. Use ${pairs}.`;
  context.issues.push({ code: "custom", input, message, continue: true });
  return z.NEVER;
});

export const principal = late(matching(/^[^\s@#]+@[^\s@#]+$/, 'a Kerberos principal, such as "lake@EXAMPLE.COM"'));

const HOST = String.raw`([\w.-]+|\[[\da-fA-F:.]+\]):\d{1,5}`;
const hosts = (scheme: string, help: string): z.ZodType<string> =>
  late(matching(new RegExp(`^${scheme}${HOST}(,${scheme}${HOST})*$`), help));

const region = late(matching(/^[\w-]+$/, 'a region, such as "eu-west-1"'));
const isOfType = (input: unknown, type: string): boolean => isPlainObject(input) && input.type === type;

const hive = object({
  type: z.literal("hive", { error: 'Expected "hive" or "glue".' }),
  uri: hosts("thrift://", 'a metastore as "thrift://host:9083"'),
});
const glue = object({ type: z.literal("glue"), region: region.optional() });

const zooKeeper = object({
  type: z.literal("zookeeper", { error: 'Expected "zookeeper", "dynamodb" or "storage".' }),
  servers: hosts("", 'servers as "host:2181", with commas between them'),
  basePath: matching(/^(\/\w[\w.-]*)+$/, 'a ZooKeeper path, such as "/flink-hudi"').optional(),
});
const dynamoDb = object({
  type: z.literal("dynamodb"),
  table: late(matching(/^[\w.-]{3,255}$/, "the name of a DynamoDB table")),
  region,
});
const storageLock = object({ type: z.literal("storage") });

export const tableVersion = z.literal([6, 9]);

const noClaims = z.literal(false);
const claimsIn = object({ namespace: dnsLabel });

export const platformSchema = object({
  versions,
  namespace: dnsLabel,
  createNamespace: z.boolean().default(true),
  database: databaseName.optional(),
  stateUri: storageUri,
  warehouseUri: storageUri,
  s3: object({
    endpoint: httpUrl.optional(),
    region: region.optional(),
    pathStyleAccess: z.boolean().optional(),
    credentialsSecret: secretName.optional(),
  }).default({}),
  hadoopConfiguration: rawOptions({}),
  hadoopConfigMap: late(objectName).optional(),
  kerberos: object({ principal, keytabSecret: secretName, configMap: late(objectName) }).optional(),
  catalog: choose<HiveCatalog | GlueCatalog>((input) => (isOfType(input, "glue") ? glue : hive)).optional(),
  lock: choose<ZooKeeperLock | DynamoDbLock | StorageLock>((input) =>
    isOfType(input, "dynamodb") ? dynamoDb : isOfType(input, "storage") ? storageLock : zooKeeper,
  ).optional(),
  tableVersion: tableVersion.optional(),
  size: z.enum(["production", "development"]).optional(),
  monitoring: object({ labels: labels.optional() }).optional(),
  image: image.optional(),
  bakedJars: z.array(jarSet).optional(),
  imagePullSecrets: z.array(secretName).default([]),
  maven: object({
    url: httpUrl.optional(),
    credentialsSecret: secretName.optional(),
    caSecret: secretName.optional(),
  }).optional(),
  serviceAccount: serviceAccount.default({ annotations: {} }),
  pod: podSettings.default({}),
  policy: policyArguments,
  claims: choose<Platform["claims"]>((input) => (input === false ? noClaims : claimsIn)).optional(),
  waivers,
});

type Settings = z.infer<typeof platformSchema>;

export interface MavenSource {
  readonly url: string;
  readonly credentialsSecret?: string;
  readonly caSecret?: string;
}

export interface Platform extends Declared<"FlinkPlatform"> {
  readonly versions: Versions;
  readonly namespace: string;
  readonly createNamespace: boolean;
  readonly database: string;
  readonly stateUri: string;
  readonly warehouseUri: string;
  readonly s3: Settings["s3"];
  readonly hadoopConfiguration: Options;
  readonly hadoopConfigMap?: string;
  readonly kerberos?: Kerberos;
  readonly catalog?: HiveCatalog | GlueCatalog;
  readonly lock?: ZooKeeperLock | DynamoDbLock | StorageLock;
  readonly tableVersion?: TableVersion;
  readonly size?: "production" | "development";
  readonly monitoring?: Monitoring;
  /** Absent for the official image. */
  readonly image?: string;
  /** What the images have already. */
  readonly bakedJars: readonly JarSet[];
  readonly imagePullSecrets: readonly string[];
  /** Where pods fetch the jars that their image lacks. */
  readonly maven: MavenSource;
  readonly serviceAccount: AccountSetting;
  readonly pod: PodModel;
  readonly policy: Policy;
  /** Where stacks claim their tables and names. */
  readonly claims: { readonly namespace: string } | false;
  /** This and the next two are set only for a platform that was read from another stack's contract. */
  readonly workloadNamespace?: string;
  readonly accounts?: { readonly jobs: SharedAccount; readonly maintenance: SharedAccount };
  readonly holder?: string;
}

/** What each pod of a development stack asks for. */
export const DEVELOPMENT_CORES = 0.5;

export function isForDevelopment({ size }: Platform): boolean {
  return size === "development";
}

export function platformModel(identity: Identity, settings: Omit<Settings, "policy">, policy = NO_POLICY): Platform {
  const baked = settings.image !== undefined && settings.maven === undefined;
  return deepFreeze({
    ...settings,
    ...identity,
    kind: "FlinkPlatform",
    policy,
    claims: settings.claims ?? { namespace: settings.namespace },
    database: settings.database ?? settings.namespace.replaceAll("-", "_"),
    bakedJars: settings.bakedJars ?? (baked ? ["flink"] : []),
    maven: { ...settings.maven, url: settings.maven?.url ?? MAVEN_CENTRAL },
  });
}
