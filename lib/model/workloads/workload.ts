import * as z from "zod";
import { waivers } from "../arguments/declared";
import { withoutUndefined } from "../../util/plain";
import {
  type AccountSetting,
  image,
  type MavenSource,
  type Platform,
  principal,
  serviceAccount,
} from "../platform/platform";
import { mergePods, type PodModel, podSettings } from "../platform/pod";
import { dnsLabel, matching, object } from "../arguments/schema";
import { secretName } from "../platform/secrets";
import type { Kerberos } from "../platform/security-data";
import type { Versions } from "../versions/versions";
import { flinkOf } from "../versions/releases";

/** The arguments that jobs and CronJobs share. */
export const workloadShape = {
  suspended: z.boolean().default(false),
  acceptGaps: z
    .array(
      matching(/^[0-9a-f]{12}$/, "a gap's name: the 12 hex digits in the error that stopped the job or the CronJob"),
    )
    .default([]),
  namespace: dnsLabel.optional(),
  serviceAccount: serviceAccount.optional(),
  image: image.optional(),
  imagePullSecrets: z.array(secretName).optional(),
  s3: object({ credentialsSecret: secretName }).optional(),
  maven: object({ credentialsSecret: secretName.optional(), caSecret: secretName.optional() }).optional(),
  kerberos: object({ principal, keytabSecret: secretName }).optional(),
  pod: podSettings.default({}),
  transform: z.unknown().optional(),
  waivers,
};

/** Where and as whom a workload's pods run: its own arguments over its platform's. */
export interface Workload {
  readonly platform: Platform;
  /** The name of its FlinkDeployment or CronJob. */
  readonly objectName: string;
  readonly namespace: string;
  /** Tells its Kubernetes provider from the others. Absent for the stack's default one. */
  readonly cluster?: string;
  readonly suspended: boolean;
  readonly acceptGaps: readonly string[];
  /** Those of its tables, which may differ from the platform's. */
  readonly versions: Versions;
  readonly image: string;
  /** Absent when it uses the account that its platform set up. */
  readonly ownAccount?: AccountSetting;
  readonly imagePullSecrets: readonly string[];
  readonly s3CredentialsSecret?: string;
  readonly maven: MavenSource;
  readonly kerberos?: Kerberos;
  readonly pod: PodModel;
}

export function workloadModel(
  objectName: string,
  settings: z.infer<z.ZodObject<typeof workloadShape>>,
  platform: Platform,
  tables: readonly { readonly versions: Versions }[],
): Workload {
  const versions = tables[0]?.versions ?? platform.versions;
  const namespace = settings.namespace ?? platform.namespace;
  return {
    platform,
    objectName,
    namespace,
    suspended: settings.suspended,
    acceptGaps: settings.acceptGaps,
    versions,
    image: settings.image ?? platform.image ?? flinkOf(versions).image,
    ownAccount: settings.serviceAccount ?? (namespace === platform.namespace ? undefined : platform.serviceAccount),
    imagePullSecrets: settings.imagePullSecrets ?? platform.imagePullSecrets,
    s3CredentialsSecret: settings.s3?.credentialsSecret ?? platform.s3.credentialsSecret,
    kerberos: platform.kerberos && { ...platform.kerberos, ...settings.kerberos },
    maven: { ...platform.maven, ...withoutUndefined(settings.maven ?? {}) },
    pod: mergePods(platform.pod, settings.pod),
  };
}

export function deploymentOf({ namespace, objectName }: Workload): string {
  return `${namespace}/${objectName}`;
}

export function stateFolderOf(workload: Workload): string {
  return `${workload.platform.stateUri}/${deploymentOf(workload)}`;
}
