/** What differs between installations. Pulumi.yaml has the defaults; a setting with none there has the library's. */
import * as pulumi from "@pulumi/pulumi";
import {
  type Duration,
  FlinkPlatform,
  type FlinkPlatformArgs,
  type FlinkSqlJobArgs,
  type TopicReaderArgs,
  type Versions,
} from "pulumi-flink-hudi";

export const config = new pulumi.Config();

const flink = config.require<Versions["flink"]>("flinkVersion", { allowedValues: ["2.1", "1.20", "1.17"] });
const namespace = config.require("namespace");

export function lake(args: Partial<FlinkPlatformArgs> = {}): FlinkPlatform {
  return new FlinkPlatform("lake", {
    versions: flink === "1.17" ? { flink, hudi: "0.14" } : { flink, hudi: "1.2" },
    namespace,
    stateUri: "s3a://acme/flink",
    warehouseUri: "s3a://acme/warehouse",
    ...config.getObject<Partial<FlinkPlatformArgs>>("platform"),
    ...args,
  });
}

/** A topic of JSON records, in one partition. */
export function topic(name: string): { bootstrapServers: string; topic: string; partitions: number; format: "json" } {
  const bootstrapServers = config.require("bootstrapServers");
  return { bootstrapServers, topic: `${namespace}.${name}`, partitions: 1, format: "json" };
}

/** Reads a topic from its start. */
export function reader(name: string): TopicReaderArgs {
  return { groupId: `${namespace}.${name}`, startFrom: "earliest", rateLimit: 5000 };
}

export const checkpoint = config.getObject<FlinkSqlJobArgs["checkpoint"]>("checkpoint");
export const compactEvery = config.get<Duration>("compactEvery");
export const checkInterval = config.get<Duration>("checkInterval");
export const schedule = config.get("schedule");
