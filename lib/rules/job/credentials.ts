import { credentialKeys, credentialOptions } from "../../model/script/credentials";
import type { Job } from "../../model/workloads/job";
import type { Options } from "../../model/options/options";
import type { Rule, Verdicts } from "../engine/rule";

const TO_SECRET =
  "Remove it, and refer to a Kubernetes Secret: in a credentialsSecret argument, in a Kafka table's security, or in a ConnectorTable's secretOptions.";

function inManifests(key: string, where: string): string {
  return `${key} in ${where} holds a credential. It would be readable in the cluster's manifests, its events and Pulumi's state.`;
}

function plaintext(options: Options, where: string): Verdicts {
  return credentialKeys(options).map((key) => ({ message: inManifests(key, where), fix: TO_SECRET }));
}

/** Reads the SQL's text and not the effective options: a credential that is overridden or unused is exposed all the same. */
function inSql(job: Job): Verdicts {
  return credentialOptions(job.script).map(({ key, start }) => ({
    message: job.scripted
      ? `${key} holds a credential. Anyone who can read the script, or the job's query plan and logs, can read it.`
      : inManifests(key, "the SQL"),
    fix: job.scripted
      ? "Write a ${placeholder} that is filled in from a secret store, and rotate the exposed credential."
      : TO_SECRET,
    at: start,
  }));
}

function outsideSql({ configuration, statedConfiguration, script }: Job): Options {
  const generated = Object.entries(configuration).filter(([key]) => !Object.hasOwn(script.settings, key));
  return { ...Object.fromEntries(generated), ...statedConfiguration };
}

export const CREDENTIAL_RULES: readonly Rule[] = [
  {
    id: "job/plaintext-secret",
    level: "error",
    summary: "No credential is in SQL or configuration.",
    reason: "SQL and configuration end up in version control, manifests, events, logs and Pulumi's state.",
    fix: "Refer to a Kubernetes Secret. In a script, write a placeholder that is filled in when it is submitted.",
    platform: ({ hadoopConfiguration }) => plaintext(hadoopConfiguration, "hadoopConfiguration"),
    source: ({ options, file }) => file === undefined && plaintext(options, "options"),
    table: ({ options, file }) => file === undefined && plaintext(options, "options"),
    other: ({ options }) => plaintext(options, "options"),
    cronJob: ({ sparkConfiguration }) => plaintext(sparkConfiguration, "sparkConfiguration"),
    job: (job) => [!job.scripted && plaintext(outsideSql(job), "the Flink configuration"), inSql(job)],
  },
];
