import * as z from "zod";
import { checkStoredColumns, checkWatermark } from "./columns";
import type { Identity } from "../arguments/declared";
import { jars } from "../versions/jars";
import { type OtherTable, otherTable } from "./other-table";
import { deepFreeze, isPlainObject } from "../../util/plain";
import { rawOptions } from "../options/raw-options";
import { crossChecked, identifier, matching, object, type Report } from "../arguments/schema";
import { secretOptions, secretReference } from "../platform/secrets";
import { tableShape } from "./table";

/** The connectors whose tables have components of their own, through which the rules and the guards see them. */
export const OWN_COMPONENTS: ReadonlyMap<string, string> = new Map([
  ["hudi", "HudiSinkTable or a HudiSourceTable"],
  ["kafka", "KafkaSource or a KafkaSinkTable"],
]);

/** Flink opens a Hive table only through a catalog, which takes these. */
const HIVE_OPTIONS = ["database-name", "table-name"];

function checkConnector(args: Readonly<Record<string, unknown>>, report: Report): void {
  const component = OWN_COMPONENTS.get(String(args.connector).replace("upsert-", ""));
  if (component) report(["connector"], `Declare this table as a ${component}.`);
  const options = isPlainObject(args.options) ? args.options : {};
  for (const key of Object.keys(isPlainObject(args.secretOptions) ? args.secretOptions : {})) {
    if (key === "connector" || key in options)
      report(
        ["secretOptions", key],
        "This option is given twice. Keep it in secretOptions or in options, and set the connector with the argument connector.",
      );
  }
  for (const key of args.connector === "hive" ? HIVE_OPTIONS : []) {
    if (!(key in options)) report(["options", key], "Required, to find the table in the metastore.");
  }
}

export const connectorTableSchema = crossChecked(
  object({
    ...tableShape,
    connector: matching(/^[\w.-]+$/, 'the identifier of a Flink connector, such as "doris"'),
    primaryKey: z.array(identifier).default([]),
    partitionBy: z.array(identifier).default([]),
    jars,
    secretOptions,
    options: rawOptions({ refuse: (key) => (key === "connector" ? "Use the argument connector." : undefined) }),
  }),
  (args, report) => {
    for (const property of ["primaryKey", "partitionBy"]) checkStoredColumns(args, property, report);
    checkWatermark(args, report);
    checkConnector(args, report);
  },
);

export function connectorTableModel(identity: Identity, settings: z.infer<typeof connectorTableSchema>): OtherTable {
  const references = Object.entries(settings.secretOptions).map(([key, each]) => [key, secretReference(each)] as const);
  return deepFreeze({
    ...otherTable("ConnectorTable", identity, settings),
    secrets: Object.values(settings.secretOptions),
    options: { connector: settings.connector, ...settings.options, ...Object.fromEntries(references) },
  });
}
