import { NamedQuery, Workgroup } from "@pulumi/aws/athena";
import { PodIdentityAssociation } from "@pulumi/aws/eks";
import { Role, RolePolicy } from "@pulumi/aws/iam";
import { Bucket } from "@pulumi/aws/s3";
import * as pulumi from "@pulumi/pulumi";
import { CompactionCronJob, FlinkPlatform, FlinkSqlJob, HudiSinkTable, KafkaSource } from "pulumi-flink-hudi";

const config = new pulumi.Config();
const namespace = "lake";

// The bucket's name stays a plain string, so that the preview knows each table's path.
const bucketName = config.require("bucket");
const bucket = new Bucket("lake", { bucket: bucketName }, { protect: true });

/** A role that the pods of this service account get from EKS. */
function identityOf(serviceAccount: string): { role: Role; dependsOn: pulumi.Resource[] } {
  const trust = { Principal: { Service: "pods.eks.amazonaws.com" }, Action: ["sts:AssumeRole", "sts:TagSession"] };
  const role = new Role(serviceAccount, {
    assumeRolePolicy: JSON.stringify({ Version: "2012-10-17", Statement: [{ Effect: "Allow", ...trust }] }),
  });
  const association = new PodIdentityAssociation(serviceAccount, {
    clusterName: config.require("eksCluster"),
    namespace,
    serviceAccount,
    roleArn: role.arn,
  });
  // EKS gives a pod its identity only as the pod is created.
  return { role, dependsOn: [bucket, association] };
}

const platform = new FlinkPlatform("lake", {
  versions: { flink: "1.20", hudi: "1.2" },
  namespace,
  stateUri: `s3a://${bucketName}/flink`,
  warehouseUri: `s3a://${bucketName}/warehouse`,
  s3: { region: new pulumi.Config("aws").require("region") },
  catalog: { type: "glue" },
  tableVersion: 6, // for Athena
});

const columns = {
  ticket_id: "BIGINT NOT NULL",
  status: "STRING",
  update_time: "TIMESTAMP(3) NOT NULL",
  created_day: "STRING NOT NULL",
} as const;

const source = new KafkaSource("ods_ticket", {
  bootstrapServers: config.require("mskBrokers"),
  security: { sasl: { mechanism: "AWS_MSK_IAM", clusterArn: config.require("mskCluster") } },
  topic: "ods_ticket",
  groupId: "lake-ticket",
  partitions: 4,
  format: "json",
  startFrom: "earliest",
  rateLimit: 5000,
  columns,
});

const table = new HudiSinkTable("dwd_ticket", {
  platform,
  columns,
  primaryKey: ["ticket_id"],
  precombineField: "update_time",
  partitionBy: ["created_day"],
  index: { type: "bucket", buckets: 4 },
});

const jobs = identityOf("lake-jobs");
const job = new FlinkSqlJob(
  "ticket-ingest",
  { platform, sources: [source], sinks: [table], sql: "INSERT INTO dwd_ticket SELECT * FROM ods_ticket" },
  { dependsOn: jobs.dependsOn },
);
new RolePolicy("ticket-ingest", { role: jobs.role.name, policy: job.awsPolicy });

const maintenance = identityOf("lake-maintenance");
const cronJob = new CompactionCronJob(
  "ticket-compaction",
  { platform, tables: [table] },
  { dependsOn: maintenance.dependsOn },
);
new RolePolicy("ticket-compaction", { role: maintenance.role.name, policy: cronJob.awsPolicy });

const athena = new Workgroup(
  "lake",
  { configuration: { resultConfiguration: { outputLocation: `s3://${bucketName}/athena/` } } },
  { dependsOn: bucket },
);
new NamedQuery("tickets", {
  workgroup: athena.name,
  database: namespace,
  query: "SELECT status, count(*) FROM dwd_ticket_rt GROUP BY status",
});

export const workgroup = athena.name;
