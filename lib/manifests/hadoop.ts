import { glueRegionOf, locksInStorage } from "../model/hudi/services";
import type { CronJob } from "../model/workloads/cron-job";
import { hudiTablesOf } from "../model/workloads/jars";
import type { Job } from "../model/workloads/job";
import type { Options } from "../model/options/options";
import { withoutUndefined } from "../util/plain";
import type { Workload } from "../model/workloads/workload";
import { fromSecret, literal, mounted, type Part, secretVolume } from "./pod-parts";

const CLUSTER_FOLDER = "/opt/flink-hudi/hadoop";
const CLUSTER_FILES = ["core-site.xml", "hdfs-site.xml", "hive-site.xml"];
const KEYTAB_FOLDER = "/opt/flink-hudi/kerberos";

export const KEYTAB = `${KEYTAB_FOLDER}/keytab`;

/**
 * Hudi holds a connection for each log file of a file group until it has merged them all, and on S3 each commit adds a
 * file. With Hadoop's 96, a table that went that many commits without a compaction could be neither compacted nor read.
 * Connections are opened only as they are needed.
 */
const S3_CONNECTIONS = 25_000;

/** Hudi reaches storage through Hadoop, and so do Flink's checkpoints here, so one file configures both. */
function hadoopSettings({ platform, s3CredentialsSecret, kerberos }: Workload): Options {
  const { endpoint, region, pathStyleAccess } = platform.s3;
  return withoutUndefined({
    "fs.s3.impl": "org.apache.hadoop.fs.s3a.S3AFileSystem",
    "fs.s3a.endpoint": endpoint,
    "fs.s3a.endpoint.region": region,
    "fs.s3a.path.style.access": String(pathStyleAccess ?? endpoint !== undefined),
    "fs.s3a.connection.maximum": String(S3_CONNECTIONS),
    // Hadoop's own chain knows no workload identity. With a Secret, nothing else is tried, so a wrong key fails at once.
    "fs.s3a.aws.credentials.provider": s3CredentialsSecret
      ? "com.amazonaws.auth.EnvironmentVariableCredentialsProvider"
      : "com.amazonaws.auth.DefaultAWSCredentialsProviderChain",
    "hadoop.security.authentication": kerberos && "kerberos",
    ...platform.hadoopConfiguration,
  });
}

/** An Output's placeholder, `<unknown:...>`, is not escaped: it has to be found and replaced by its value later. */
function escapeXml(text: string): string {
  return text.replace(/<unknown:[\w.[\]-]+>|[&<>\r]/g, (match) =>
    match.length > 1 ? match : `&#${match.charCodeAt(0)};`,
  );
}

export function coreSite(workload: Workload): string {
  const properties = Object.entries(hadoopSettings(workload)).map(
    ([name, value]) => `  <property><name>${escapeXml(name)}</name><value>${escapeXml(value)}</value></property>\n`,
  );
  if (workload.platform.hadoopConfigMap === undefined)
    return `<configuration>\n${properties.join("")}</configuration>\n`;
  // Of two values for one property, Hadoop takes the later.
  const included = CLUSTER_FILES.map(
    (file) => `  <xi:include href="${CLUSTER_FOLDER}/${file}"><xi:fallback/></xi:include>\n`,
  );
  return `<configuration xmlns:xi="http://www.w3.org/2001/XInclude">\n${[...included, ...properties].join("")}</configuration>\n`;
}

function s3Keys(secret: string): Part {
  const env = [
    fromSecret("AWS_ACCESS_KEY_ID", secret, "AWS_ACCESS_KEY_ID"),
    fromSecret("AWS_SECRET_ACCESS_KEY", secret, "AWS_SECRET_ACCESS_KEY"),
    fromSecret("AWS_SESSION_TOKEN", secret, "AWS_SESSION_TOKEN", true),
    // The SDK otherwise asks the node's metadata service for a region.
    literal("AWS_EC2_METADATA_DISABLED", "true"),
  ];
  return { env };
}

/** The files and the credentials by which a pod reaches storage. */
export function hadoopParts(workload: Job | CronJob): Part[] {
  const { platform, s3CredentialsSecret, kerberos } = workload;
  const { hadoopConfigMap, s3 } = platform;
  const locks = hudiTablesOf(workload).some(locksInStorage);
  const region = locks ? s3.region : glueRegionOf(platform);
  return [
    // Hudi 0.14 has no option for the region of Glue, and no release has one for that of STS or of the storage lock.
    ...(region ? [{ env: [literal("AWS_REGION", region)] }] : []),
    ...(locks && s3.endpoint ? [{ env: [literal("AWS_ENDPOINT_URL_S3", s3.endpoint)] }] : []),
    ...(s3CredentialsSecret ? [s3Keys(s3CredentialsSecret)] : []),
    ...(hadoopConfigMap ? [mounted("hadoop", { configMap: { name: hadoopConfigMap } }, CLUSTER_FOLDER)] : []),
    ...(kerberos
      ? [
          mounted("keytab", secretVolume(kerberos.keytabSecret, ["keytab"]), KEYTAB_FOLDER),
          mounted("krb5", { configMap: { name: kerberos.configMap } }, "/etc/krb5.conf", "krb5.conf"),
        ]
      : []),
  ];
}
