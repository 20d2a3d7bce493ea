const k8s = require("@pulumi/kubernetes");
const pulumi = require("@pulumi/pulumi");
const {
  CompactionCronJob,
  FlinkPlatform,
  FlinkSqlJob,
  HudiDatabase,
  HudiSinkTable,
  JdbcTable,
  KafkaSinkTable,
  KafkaSource,
} = require("pulumi-flink-hudi");

const spec = JSON.parse(new pulumi.Config().require("spec"));
let platform;
let outputs = 0;

/**
 * `{ output: text }` stands for a value that a resource in the platform's namespace gives, and that is unknown until it
 * exists. `{ secret: text }` stands for a secret, and `{ replace: [from, to] }` for a transform that edits the manifest.
 */
function revive(_, value) {
  if (value?.secret) return pulumi.secret(value.secret);
  if (Array.isArray(value?.replace))
    return (manifest) => JSON.parse(JSON.stringify(manifest).replace(...value.replace));
  if (!value?.output) return value;
  const [output, resolve] = pulumi.deferredOutput();
  const name = `${value.from ?? "output"}-${outputs++}`;
  queueMicrotask(() => {
    const origin = new k8s.core.v1.ConfigMap(name, { metadata: { namespace: platform.namespace } });
    resolve(origin.metadata.uid.apply((uid) => uid && value.output));
  });
  return output;
}

const argumentsOf = (args) => JSON.parse(JSON.stringify(args), revive);
const each = (all = {}, declare) =>
  Object.fromEntries(Object.entries(all).map(([name, args]) => [name, declare(name, argumentsOf(args))]));

module.exports = async () => {
  const providers = spec.kubeconfig ? [new k8s.Provider("own", { kubeconfig: pulumi.secret(spec.kubeconfig) })] : [];
  platform = new FlinkPlatform("lake", argumentsOf(spec.platform), { providers });
  const sources = each(spec.sources, (name, args) => new KafkaSource(name, args));
  Object.assign(
    sources,
    each(spec.jdbcTables, (name, args) => new JdbcTable(name, args)),
  );
  const tables = each(spec.tables, (name, args) => new HudiSinkTable(name, { platform, ...args }));
  each(spec.databases, (name, args) => new HudiDatabase(name, { platform, ...args }));
  const topics = each(spec.topics, (name, args) => new KafkaSinkTable(name, args));
  const cronJobs = each(
    spec.cronJobs,
    (name, args) => new CompactionCronJob(name, { platform, tables: Object.values(tables), ...args }),
  );
  if (spec.pause) await new Promise((resolve) => setTimeout(resolve, 500));
  const jobs = each(spec.jobs, (name, { writes = Object.keys(tables), ...args }) => {
    const sinks = [...writes.map((table) => tables[table]), ...Object.values(topics)];
    return new FlinkSqlJob(name, { platform, sources: Object.values(sources), sinks, ...args });
  });
  const workloads = spec.exportsPolicies ? Object.entries({ ...jobs, ...cronJobs }) : [];
  return Object.fromEntries(workloads.map(([name, { awsPolicy }]) => [name, awsPolicy]));
};
