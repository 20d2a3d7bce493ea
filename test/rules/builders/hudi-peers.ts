/** Scripts that write or read one Hudi table. */
import { every, KEYED, reading, writing } from "../../support/connector-sql";

export const HUDI = { connector: "hudi", path: "s3a://acme/t", "table.type": "MERGE_ON_READ", "precombine.field": "v" };
export const STREAM = { "read.streaming.enabled": true };
export const CHANGELOG = { "changelog.enabled": true };

export const writer = (options = {}, rest = {}) => ({
  script: writing({ ...HUDI, ...options }, { columns: KEYED, before: every("60s"), ...rest }),
});
export const reader = (options = {}, rest = {}) => ({
  script: reading({ ...HUDI, ...STREAM, ...options }, { columns: KEYED, ...rest }),
});
export const files = (a, b) => ({ script: { "a.sql": a.script, "b.sql": b.script } });
export const table = (args, rest = {}) => ({ table: args, ...rest });
