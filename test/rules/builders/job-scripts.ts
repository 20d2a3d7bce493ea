/** The README's pipeline as a script, with changes to its settings. */
import { ingest } from "../../support/ingest-script";

export const script = (changes = {}) => ({ script: ingest(changes) });
export const set = (settings, rest = {}) => script({ set: settings, ...rest });
export const kafka = (options, rest = {}) => script({ kafka: options, ...rest });
export const INSERT = "INSERT INTO dwd_ticket SELECT * FROM ods_ticket";
export const VALUES = "VALUES (1, 'open', TIMESTAMP '2026-01-01 00:00:00', '2026-01-01')";
export const hint = (text, options = {}) => kafka(options, { sql: `${INSERT} /*+ OPTIONS(${text}) */` });
