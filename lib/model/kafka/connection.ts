/** What the readers and the writers of a topic have in common: brokers, security and formats. */
import * as z from "zod";
import { KAFKA } from "./keys";
import { type Options, read } from "../options/options";
import { isPlainObject } from "../../util/plain";
import { refuseOtherConnector } from "../options/raw-options";
import { choose, httpUrl, late, matching, object, oneOrMany, type Report } from "../arguments/schema";
import { credentialsOf, secretFolder, secretName, secretPath, secretReference } from "../platform/secrets";
import type { KafkaSecurity, SecretKey } from "../platform/security-data";

const PLAIN_FORMATS = ["json", "csv", "raw", "avro", "avro-confluent"] as const;
const CHANGE_FORMATS = ["debezium-json", "debezium-avro-confluent", "canal-json", "maxwell-json", "ogg-json"] as const;

export function isChangeFormat(format: unknown): boolean {
  return CHANGE_FORMATS.some((each) => each === format);
}

function needsRegistry(format: unknown): boolean {
  return String(format).endsWith("avro-confluent");
}

const BROKER = String.raw`(\w+://)?([\w.-]+|\[[\da-f:.]+\]):\d{1,5}`;
const brokers = late(matching(new RegExp(`^${BROKER}(, *${BROKER})*$`, "i"), 'a broker as "host:port"'));

export const topic = matching(/^(?!\.\.?$)[\w.-]{1,249}$/, 'a topic name: letters, digits, ".", "_" and "-"');

const byIam = object({
  mechanism: z.literal("AWS_MSK_IAM"),
  clusterArn: late(
    matching(/^arn:[\w-]+:kafka:[\w-]+:\d{12}:cluster\/[\w-]+\/[\w-]+$/, "the ARN of an MSK cluster"),
  ).optional(),
});
const byPassword = object({
  mechanism: z.enum(["SCRAM-SHA-256", "SCRAM-SHA-512", "PLAIN"]),
  credentialsSecret: secretName,
});
const certificates = object({ caSecret: secretName.optional(), clientSecret: secretName.optional() });

export const kafkaSecurity: z.ZodType<KafkaSecurity> = object({
  sasl: choose<KafkaSecurity["sasl"]>((input) =>
    isPlainObject(input) && input.mechanism === "AWS_MSK_IAM" ? byIam : byPassword,
  ).optional(),
  tls: choose<KafkaSecurity["tls"]>((input) => (typeof input === "boolean" ? z.boolean() : certificates)).optional(),
});

export const connectionShape = {
  bootstrapServers: oneOrMany(brokers),
  security: kafkaSecurity.optional(),
  format: z.enum([...PLAIN_FORMATS, ...CHANGE_FORMATS]),
  keyFormat: z.enum(PLAIN_FORMATS).optional(),
  schemaRegistry: object({ url: httpUrl, credentialsSecret: secretName.optional() }).optional(),
  upsert: z.boolean().default(false),
};

type Connection = z.infer<z.ZodObject<typeof connectionShape>>;

export function checkConnection(args: Readonly<Record<string, unknown>>, report: Report): void {
  const registered = [args.format, args.keyFormat].find(needsRegistry) as string | undefined;
  if (registered && args.schemaRegistry === undefined) {
    report(["schemaRegistry"], `Required: the format ${registered} keeps its schemas in a registry.`);
  }
  if (!registered && args.schemaRegistry !== undefined) {
    report(["schemaRegistry"], "Only the formats avro-confluent and debezium-avro-confluent use one. Remove it.");
  }
  if (args.upsert === true && isChangeFormat(args.format)) {
    report(["format"], 'An upsert topic holds whole rows, and no change events. Use a format such as "json".');
  }
  if (args.upsert === true && Array.isArray(args.primaryKey) && args.primaryKey.length === 0) {
    report(["primaryKey"], "Required of an upsert topic: the columns that make up a record's key.");
  }
  const { sasl, tls } = isPlainObject(args.security) ? args.security : { sasl: undefined, tls: undefined };
  if (isPlainObject(sasl) && sasl.mechanism === "AWS_MSK_IAM" && tls === false) {
    report(["security", "tls"], "MSK takes IAM over TLS only. Remove it.");
  }
}

/**
 * The options of a table's formats, and the Secrets that they refer to.
 *
 * @param keyed Whether the table reads or writes the records' keys.
 */
export function formatSettings(
  { format, keyFormat, schemaRegistry, options }: Connection & { options: Options },
  keyed: boolean,
): { options: Options; secrets: SecretKey[] } {
  const secrets =
    schemaRegistry?.credentialsSecret === undefined ? [] : credentialsOf(schemaRegistry.credentialsSecret);
  const side = (prefix: string, name: string): Options => ({
    [`${prefix}format`]: name,
    ...(needsRegistry(name) && { [`${prefix}${name}.url`]: schemaRegistry!.url }),
    ...(needsRegistry(name) &&
      secrets.length > 0 && {
        [`${prefix}${name}.basic-auth.credentials-source`]: "USER_INFO",
        [`${prefix}${name}.basic-auth.user-info`]: secrets.map(secretReference).join(":"),
      }),
  });
  // The connector refuses a table that has both format and value.format.
  const value = read(options, KAFKA.valueFormat) === undefined ? side(keyed ? "value." : "", format) : {};
  return { options: { ...(keyed && side("key.", keyFormat ?? "json")), ...value }, secrets };
}

const RELOCATED = "org.apache.flink.kafka.shaded.";

/** Why a Kafka table cannot take a raw option, if it cannot. */
export function refuseKafkaOption(key: string, value: string): string | undefined {
  if (!value.includes(RELOCATED)) return refuseOtherConnector("kafka", "upsert")(key, value);
  return `The job's Kafka client has its own package names. Remove "${RELOCATED}" from the class name.`;
}

export function usesIam(security: KafkaSecurity | undefined): boolean {
  return security?.sasl?.mechanism === "AWS_MSK_IAM";
}

function certificatesOf({ tls }: KafkaSecurity): { ca?: SecretKey; client?: [chain: SecretKey, key: SecretKey] } {
  const { caSecret, clientSecret: secret } = typeof tls === "object" ? tls : ({} as Exclude<typeof tls & {}, boolean>);
  return {
    ca: caSecret === undefined ? undefined : { secret: caSecret, key: "ca.crt" },
    client:
      secret === undefined
        ? undefined
        : [
            { secret, key: "tls.crt" },
            { secret, key: "tls.key" },
          ],
  };
}

/** The files that the Kafka client reads. */
export function securityFiles(security: KafkaSecurity | undefined): SecretKey[] {
  if (!security) return [];
  const [{ sasl }, { ca, client = [] }] = [security, certificatesOf(security)];
  const login = sasl && "credentialsSecret" in sasl ? credentialsOf(sasl.credentialsSecret) : [];
  return [...login, ...(ca ? [ca] : []), ...client];
}

function saslProperties({ sasl }: KafkaSecurity): Options {
  if (!sasl) return {};
  if (sasl.mechanism === "AWS_MSK_IAM") {
    return {
      "sasl.mechanism": sasl.mechanism,
      "sasl.jaas.config": "software.amazon.msk.auth.iam.IAMLoginModule required;",
      "sasl.client.callback.handler.class": "software.amazon.msk.auth.iam.IAMClientCallbackHandler",
    };
  }
  const module = sasl.mechanism === "PLAIN" ? "plain.PlainLoginModule" : "scram.ScramLoginModule";
  // Kafka's own config providers would put a password's quotes into this line unescaped.
  const login = `module="org.apache.kafka.common.security.${module}" folder="${secretFolder(sasl.credentialsSecret)}"`;
  return { "sasl.mechanism": sasl.mechanism, "sasl.jaas.config": `flinkhudi.SecretLogin required ${login};` };
}

/** The client reads each credential from its file as it connects, so none enters the job's graph either. */
export function securityOptions(security: KafkaSecurity | undefined): Options {
  if (!security) return {};
  const { ca, client } = certificatesOf(security);
  const provided = ({ secret, key }: SecretKey): string => `\${dir:${secretFolder(secret)}:${key}}`;
  const properties = {
    "security.protocol": `${security.sasl ? "SASL_" : ""}${security.tls === false ? "PLAINTEXT" : "SSL"}`,
    ...saslProperties(security),
    ...(ca && { "ssl.truststore.type": "PEM", "ssl.truststore.location": secretPath(ca) }),
    ...(client && {
      "config.providers": "dir",
      "config.providers.dir.class": "org.apache.kafka.common.config.provider.DirectoryConfigProvider",
      "ssl.keystore.type": "PEM",
      "ssl.keystore.certificate.chain": provided(client[0]),
      "ssl.keystore.key": provided(client[1]),
    }),
  };
  return Object.fromEntries(Object.entries(properties).map(([key, value]) => [`properties.${key}`, value]));
}
