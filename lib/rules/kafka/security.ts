import { KAFKA } from "../../model/kafka/keys";
import { read } from "../../model/options/options";
import type { TableDefinition } from "../../model/tables/table";
import { topicWritesOf } from "../../model/stack";
import type { Rule, Verdict } from "../engine/rule";
import { worded } from "../support/wording";

/** MSK takes IAM logins on 9098, and on 9198 from outside its VPC. */
const IAM_BROKER = /[\w.-]+\.kafka(-serverless)?\.[\w-]+\.amazonaws\.com(\.cn)?:9[01]98\b/i;

function missingLogin(table: TableDefinition, owner: { readonly file?: string }): Verdict | false {
  const broker = IAM_BROKER.exec(read(table.options, KAFKA.bootstrapServers) ?? "")?.[0];
  const mechanism = table.security?.sasl?.mechanism ?? read(table.options, KAFKA.saslMechanism);
  if (!broker || mechanism === "AWS_MSK_IAM" || mechanism === "OAUTHBEARER") return false;
  return {
    message: `The broker ${broker} takes only IAM logins, and the table has ${mechanism ?? "none"}. The job would wait for it in vain.`,
    fix: worded(
      owner,
      'Set security: { sasl: { mechanism: "AWS_MSK_IAM" } }, or name the port of another login.',
      "Set 'properties.sasl.mechanism' to 'AWS_MSK_IAM', with that plugin's other properties.",
    ),
    option: KAFKA.bootstrapServers.spellings[0],
  };
}

export const KAFKA_SECURITY_RULES: readonly Rule[] = [
  {
    id: "kafka/msk-iam",
    level: "error",
    summary: "A table whose brokers are on MSK's IAM port logs in with IAM.",
    reason: "The broker closes any other connection, and Kafka's client tries again until it times out.",
    fix: "Set the table's `security` to the mechanism AWS_MSK_IAM.",
    source: (source) => missingLogin(source, source),
    job: (job) =>
      topicWritesOf(job).map((table) => {
        const verdict = missingLogin(table, job);
        return verdict && { ...verdict, table: table.tableName };
      }),
  },
];
