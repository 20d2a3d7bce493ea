/** Which keys an engine or a connector accepts, in the place where a key was written. */
import { isUnknown } from "../../model/arguments/unknown";
import { HUDI_CATALOGUE } from "../../model/hudi/keys";
import { KAFKA_CATALOGUE } from "../../model/kafka/keys";
import { FLINK_CATALOGUE } from "../../model/options/flink-keys";
import { type Catalogue, spellingOf } from "../../model/options/options";
import {
  commonTableOptions,
  type EngineOption,
  formatOptions,
  kafkaOptions,
  type Section,
} from "../../model/versions/engine-options";
import type { Context } from "./stated";

/** The keys that Flink's configuration, or one connector, accepts. */
export interface Vocabulary {
  /** With its release, for messages. */
  readonly name: string;
  /** What becomes of a key that it does not know. */
  readonly otherwise: string;
  readonly catalogue: Catalogue;
  readonly parts: readonly (readonly [prefix: string, section: Section])[];
  /** Keys that it passes on unread, to a client, a plugin or a format whose options are not known here. */
  readonly isOpen: (key: string) => boolean;
}

const OPEN_SETTINGS = new RegExp(
  `^(${[
    "fs|s3|s3a|presto\\.s3|hive\\.s3|gs|azure|oss|hadoop|flink\\.(hadoop|yarn)",
    "(metrics|traces)\\.reporter|external-resource|containerized\\.(master|taskmanager)\\.env",
    "security\\.(delegation|kerberos)\\.token\\.(provider|receiver)",
    "table\\.(exec\\.hive|catalog-store)|sql-gateway\\.endpoint|workflow-scheduler|\\$internal",
    "kubernetes\\.operator\\.(metrics|plugins|default-configuration)",
    // Newer than the operator's catalogue, and set for every job.
    "kubernetes\\.operator\\.snapshot\\.resource",
  ].join("|")})\\.`,
);

const OPEN_HUDI = new RegExp(
  `^(${[
    "properties|hadoop|parquet",
    // Declared in the bundles for the clouds.
    "hoodie\\.(aws|gcp|azure|write\\.lock\\.dynamodb|datasource\\.meta\\.sync\\.glue)",
    // Read by name, with no declaration.
    "hoodie\\.(payload\\.delete|record\\.merge\\.property|write\\.partial\\.update|archive\\.limit|vector)",
  ].join("|")})\\.`,
);

const FORMAT_KEYS = { format: "", "value.format": "value.", "key.format": "key." };

function settings({ versions }: Context): Vocabulary {
  const sections = FLINK_CATALOGUE.sections(versions);
  // A map may also be given as one key for each of its entries.
  const isEntryOfMap = (key: string): boolean =>
    [...key.matchAll(/\./g)].some(
      ({ index }) => FLINK_CATALOGUE.declared(versions, key.slice(0, index))?.type === "map",
    );
  return {
    name: `Flink ${versions.flink}`,
    otherwise: "It would be silently ignored.",
    catalogue: FLINK_CATALOGUE,
    parts: sections.map((section) => ["", section]),
    isOpen: (key) => OPEN_SETTINGS.test(key) || isEntryOfMap(key),
  };
}

function hudi({ versions }: Context): Vocabulary {
  return {
    name: `Hudi ${versions.hudi}`,
    otherwise: "It would be silently ignored.",
    catalogue: HUDI_CATALOGUE,
    parts: [...HUDI_CATALOGUE.sections(versions), commonTableOptions(versions)].map((section) => ["", section]),
    isOpen: (key) => OPEN_HUDI.test(key),
  };
}

function kafka({ versions, connector, effective, complete }: Context, own: Section): Vocabulary {
  const formats = Object.entries(FORMAT_KEYS).flatMap(([key, side]) => {
    const format = effective[key];
    return format === undefined ? [] : [{ prefix: `${side}${format}.`, section: formatOptions(versions, format) }];
  });
  // A table with no format is a template for LIKE, and the table that copies it may choose any format.
  const anyFormat = formats.length === 0 || !complete || formats.some(({ prefix }) => isUnknown(prefix));
  return {
    name: `The ${connector} connector for Flink ${versions.flink}`,
    otherwise: "Flink would refuse the table when it plans the job.",
    catalogue: KAFKA_CATALOGUE,
    parts: [
      ["", own],
      ["", commonTableOptions(versions)],
      ...formats.flatMap(({ prefix, section }) => (section ? [[prefix, section] as const] : [])),
    ],
    isOpen: (key) =>
      key.startsWith("properties.") ||
      formats.some(({ prefix, section }) => !section && key.startsWith(prefix)) ||
      (anyFormat && !/^(scan|sink|topic|kafka)\b/.test(key) && key.includes(".")),
  };
}

/** Undefined for a connector that has no catalogue. */
export function vocabularyOf(context: Context): Vocabulary | undefined {
  if (context.connector === undefined) return settings(context);
  if (context.connector === "hudi") return hudi(context);
  const own = context.connector.endsWith("kafka") ? kafkaOptions(context.versions, context.connector) : undefined;
  return own && kafka(context, own);
}

/** The key as the engine gets it. */
export function emitted(key: string, { respelled, versions }: Context, { catalogue }: Vocabulary): string {
  const known = respelled ? catalogue.find(key) : undefined;
  return known ? spellingOf(known, versions) : key;
}

export function declaredIn({ parts }: Vocabulary, key: string): EngineOption | undefined {
  for (const [prefix, section] of parts) {
    const option = key.startsWith(prefix) ? section.find(key.slice(prefix.length)) : undefined;
    if (option) return option;
  }
  return undefined;
}

export function spellingsIn({ parts }: Vocabulary): string[] {
  return parts.flatMap(([prefix, section]) => section.spellings().map((spelling) => prefix + spelling));
}
