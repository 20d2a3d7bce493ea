/** Short ways to write a case as changes to the README's pipeline. */
import { COLUMNS, declare } from "../../support/pipeline";

export const table = (args, rest = {}) => ({ table: args, ...rest });
export const options = (raw, args = {}, rest = {}) => table({ options: raw, ...args }, rest);
export const source = (args) => ({ source: args });
export const job = (args) => ({ job: args });
export const flink = (flinkConfiguration, args = {}) => job({ flinkConfiguration, ...args });
export const cron = (args, rest = {}) => ({ cronJob: args, ...rest });
export const hint = (text) => job({ sql: `INSERT INTO dwd_ticket /*+ OPTIONS(${text}) */ SELECT * FROM ods_ticket` });
export const secondJob = (args = {}) => ({
  also: ({ platform, source, table }) => declare.job({ platform, sources: [source], sinks: [table], ...args }, "other"),
});
export const cow = { tableType: "COPY_ON_WRITE" };
/** More columns, with one type in the source and perhaps another in the table. */
export const typed = (given, kept = given, table = {}) => ({
  source: { columns: { ...COLUMNS, ...given } },
  table: { columns: { ...COLUMNS, ...kept }, ...table },
});
