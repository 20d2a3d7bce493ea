/** What a test uses of the local cluster. It works in any process that `run.ts` or `withCluster` has started. */
export { endpoints } from "./client/endpoints";
export * as kafka from "../../jvm/support/kafka/client";
export * as kubernetes from "./client/kubernetes";
export * as s3 from "./client/s3";
export * as services from "./client/services";
export { readTable, type Row, type TableDeclaration } from "./client/tables";
export { type PulumiResult, PulumiStack, type StackConfig } from "./pulumi/stack";
export { GiveUp, waitFor } from "../../jvm/support/wait";
