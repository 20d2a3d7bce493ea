import * as z from "zod";
import { object, parsed, text } from "./schema";
import type { Waiver } from "./waiver";

/** The tables that a job only declares to Flink: nothing here guards or maintains what they hold. */
export type OtherKind = "KafkaSinkTable" | "HudiSourceTable" | "JdbcTable" | "ConnectorTable";

export type Kind = "FlinkPlatform" | "KafkaSource" | "HudiSinkTable" | OtherKind | "FlinkSqlJob" | "CompactionCronJob";

export interface Identity {
  /** Unique in a stack, and the same each time the declaration's model is built. */
  readonly id: string;
  /** The component's name. */
  readonly name: string;
}

/** What every model has. */
export interface Declared<K extends Kind = Kind> extends Identity {
  readonly kind: K;
  readonly waivers: readonly Waiver[];
  /** The checked script that it comes from. Absent for a component. */
  readonly file?: string;
}

/** How messages name a declaration: `HudiSinkTable orders`, or for a checked file `table orders`. */
export function subjectOf({ kind, name, file }: Pick<Declared, "kind" | "name" | "file">): string {
  if (file === undefined) return `${kind} ${name}`;
  return kind === "FlinkSqlJob" ? `script ${name}` : `table ${name}`;
}

/** `subjectOf`, for the start of a sentence. */
export function sentenceOf(declared: Pick<Declared, "kind" | "name" | "file">): string {
  return declared.file === undefined ? subjectOf(declared) : `The ${subjectOf(declared)}`;
}

/** `subjectOf`, with the file's name if that is another than the file of `beside`. */
export function whereIs(declared: Pick<Declared, "kind" | "name" | "file">, beside: Pick<Declared, "file">): string {
  return declared.file === beside.file ? subjectOf(declared) : `${subjectOf(declared)} in ${declared.file}`;
}

const isoDate = parsed(
  (value) => (z.iso.date().safeParse(value).success ? value : undefined),
  'an ISO date, such as "2027-03-31"',
);

export const waivers = z.array(object({ rule: text, reason: text, expires: isoDate.optional() })).default([]);
