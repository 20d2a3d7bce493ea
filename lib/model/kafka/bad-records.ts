/** A KafkaSource's arguments on what counts as a bad record, and on what becomes of one. */
import * as z from "zod";
import { checkStoredColumns, type Column, storedColumns } from "../tables/columns";
import { isTimeZone } from "../workloads/cron";
import { typesWithin } from "../../syntax/data-type";
import type { Decoding, NumberForm, SkippedRecords } from "./decoding";
import { topic } from "./connection";
import { isPlainObject } from "../../util/plain";
import { choose, object, parsed, type Report } from "../arguments/schema";
import { didYouMean } from "../../util/suggest";

/** The metadata that the runner adds to Debezium's formats. */
export const LOG_POSITION = "value.source.position";
export const RESCUED = "value.rescued";

export function hasMetadata(columns: readonly Column[], key: string): boolean {
  return columns.some((column) => column.kind === "metadata" && column.key === key);
}

/** Takes an offset, `UTC` or a region. Short names such as EST are refused, since Java does not know them. */
function isZone(name: string): boolean {
  return /^[+-](0\d|1[0-7]):[0-5]\d$/.test(name) || ((name === "UTC" || name.includes("/")) && isTimeZone(name));
}

const unit = z.enum(["d", "s", "ms", "us", "ns"]);
const unitByColumn = z.record(z.string(), unit);
const [namedForm, scaledForm] = [z.enum(["unsigned", "boolean", "hex", "variable-scale"]), object({ scale: z.int() })];
const numberForm = choose<NumberForm>((input) => (isPlainObject(input) ? scaledForm : namedForm));
const position = z.int().min(0);

export const badRecordsShape = {
  badRecords: z.enum(["fail", "skip"]).default("fail"),
  skipRecords: z
    .array(
      object({ topic, partition: position, offset: position, lastOffset: position.optional() }).refine(
        ({ offset, lastOffset = offset }) => lastOffset >= offset,
        { path: ["lastOffset"], error: "lastOffset cannot be less than offset." },
      ),
    )
    .optional(),
  deadLetterTopic: topic.optional(),
  decoding: object({
    epochUnit: choose<Decoding["epochUnit"]>((input) => (isPlainObject(input) ? unitByColumn : unit)).optional(),
    timeZone: parsed(
      (name) => (isZone(name) ? name : undefined),
      'a time zone, such as "UTC", "Asia/Shanghai" or "+08:00"',
    ).optional(),
    decimals: z.enum(["base64", "text"]).optional(),
    extraDigits: z.enum(["bad-record", "round"]).optional(),
    zeroDates: z.enum(["bad-record", "null"]).optional(),
    truncates: z.enum(["fail", "ignore"]).optional(),
    numbers: z.record(z.string(), numberForm).optional(),
    omit: z.array(z.string()).optional(),
  }).optional(),
};

export interface BadRecordHandling {
  readonly badRecords: "fail" | "skip";
  readonly skipRecords?: readonly SkippedRecords[];
  readonly deadLetterTopic?: string;
  readonly decoding?: Decoding;
}

export function badRecordHandling(source: BadRecordHandling): BadRecordHandling {
  const { badRecords, skipRecords, deadLetterTopic, decoding } = source;
  return { badRecords, skipRecords, deadLetterTopic, decoding };
}

export function checkDecoding({ columns, decoding }: Readonly<Record<string, unknown>>, report: Report): void {
  if (!Array.isArray(columns) || !isPlainObject(decoding)) return;
  const numbers = Object.keys(isPlainObject(decoding.numbers) ? decoding.numbers : {});
  checkStoredColumns({ columns, numbers }, "numbers", (_, message) => report(["decoding", "numbers"], message));
  if (decoding.omit !== undefined && !hasMetadata(columns as Column[], RESCUED)) {
    report(["decoding", "omit"], `Only a column with the metadata "${RESCUED}" uses it. Remove it.`);
  }
  if (!isPlainObject(decoding.epochUnit)) return;
  const timed = storedColumns(columns as Column[])
    .filter(({ type }) => [...typesWithin(type)].some(({ name }) => /^(DATE|TIME)/.test(name)))
    .map(({ name }) => name);
  for (const name of Object.keys(decoding.epochUnit).filter((each) => !timed.includes(each))) {
    const message = `The source has no column ${JSON.stringify(name)} with a date or a time.${didYouMean(name, timed)}`;
    report(["decoding", "epochUnit", name], message);
  }
}
