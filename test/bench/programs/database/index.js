const pulumi = require("@pulumi/pulumi");
const { FlinkPlatform, HudiDatabase } = require("pulumi-flink-hudi");

const { versions, file, ...args } = new pulumi.Config().requireObject("load");

const platform = new FlinkPlatform("lake", {
  versions,
  namespace: "lake",
  stateUri: "s3a://acme/flink",
  warehouseUri: "s3a://acme/warehouse",
});

new HudiDatabase("shop", { platform, schema: { dialect: "mysql", file }, ...args });
