const k8s = require("@pulumi/kubernetes");
const pulumi = require("@pulumi/pulumi");
const { CompactionCronJob, FlinkPlatform, FlinkSqlJob, HudiSinkTable, KafkaSource } = require("pulumi-flink-hudi");

const columns = { id: "BIGINT NOT NULL", version: "BIGINT NOT NULL" };

/** As release 0.1.0 left a platform in the state, less its accounts. */
class FirstRelease extends pulumi.ComponentResource {
  constructor(name, namespace) {
    super("flink-hudi:index:FlinkPlatform", name, {});
    new k8s.core.v1.Namespace(namespace, { metadata: { name: namespace } }, { parent: this });
    this.registerOutputs({ contract: { namespace } });
  }
}

function platformOf({ name, platformStack, cluster, platform }) {
  if (platformStack) return FlinkPlatform.fromStack(new pulumi.StackReference(platformStack), "platform");
  const args = {
    versions: { flink: "1.17", hudi: "0.14" },
    stateUri: `s3a://${name}/flink`,
    warehouseUri: pulumi.output(`s3a://${name}/warehouse`),
    database: "db",
    image: "nowhere/flink",
    ...platform,
  };
  return new FlinkPlatform(name, args, { provider: cluster && new k8s.Provider(cluster.name, cluster.args) });
}

function declareCronJob({ name, cronJob }, platform, tables) {
  new CompactionCronJob(`${name}-upkeep`, { platform, deploymentName: "upkeep", tables, ...cronJob });
}

/** Whatever the site, its workloads and its table have the same names outside the program. */
function declarePipeline({ name, source: sourceArgs, table: tableArgs, job, jobOptions, cronJob }, platform) {
  const topic = { bootstrapServers: ["kafka:9092"], topic: name, groupId: name, format: "json", partitions: 1 };
  const source = new KafkaSource(`${name}-rows`, {
    ...topic,
    startFrom: "earliest",
    rateLimit: 100,
    columns,
    ...sourceArgs,
  });
  const layout = { primaryKey: ["id"], precombineField: "version", index: { type: "bucket", buckets: 1 } };
  const table = new HudiSinkTable(`${name}-table`, { platform, tableName: "copy", columns, ...layout, ...tableArgs });
  new FlinkSqlJob(
    `${name}-job`,
    {
      platform,
      deploymentName: "ingest",
      sources: [source],
      sinks: [table],
      sql: `INSERT INTO \`copy\` SELECT * FROM \`${name}-rows\``,
      suspended: true,
      ...job,
    },
    jobOptions,
  );
  if (!tableArgs?.maintainedBy) declareCronJob({ name, cronJob }, platform, [table]);
  return table;
}

/** Each site is a platform, with a pipeline if it has a `job`, or with a CronJob for the stack that it `maintains`. */
module.exports = async () => {
  const [platforms, tables] = [[], []];
  for (const site of JSON.parse(new pulumi.Config().require("sites"))) {
    if (site.firstRelease) return void new FirstRelease(site.name, site.platform.namespace);
    if (site.pause) await new Promise((resolve) => setTimeout(resolve, 500));
    const platform = site.platformStack ? await platformOf(site) : platformOf(site);
    if (site.job) tables.push(declarePipeline(site, platform).contract);
    if (site.maintains) {
      declareCronJob(
        site,
        platform,
        await HudiSinkTable.allFromStack(new pulumi.StackReference(site.maintains), "tables"),
      );
    }
    platforms.push(platform);
  }
  return { platform: platforms[0]?.contract, tables };
};
