import * as k8s from "@pulumi/kubernetes";
import * as pulumi from "@pulumi/pulumi";

const config = new pulumi.Config();
const { name, labels } = config.requireObject<{ name: string; labels: Record<string, string> }>("account");

export const uid = new k8s.core.v1.ServiceAccount("account", { metadata: { name, labels } }).metadata.uid;
