/** Tables whose partitions expire, or whose deleted rows are purged. */
import { COLUMNS } from "../../../support/pipeline";
import { cow, cron, options, table, typed } from "../../builders/components";

const expiring = (args = {}) => table({ expireAfter: "400 d", ...args });
const by = (columns) => typed(columns, columns, { expireAfter: "400 d", partitionBy: Object.keys(columns) });
const purged = (raw, args = {}) => options(raw, { purgeWithin: "7 d", ...args });
const alone = { cronJob: false };
const TEXT = "STRING NOT NULL";

export const CASES = {
  "maintenance/expire-by-date": {
    broken: [
      expiring({ partitionBy: [] }),
      by({ region: TEXT, tenant: TEXT }),
      by({ created_day: COLUMNS.created_day, paid_day: TEXT }),
      expiring({ options: { "write.partition.format": "dd-MM-yyyy" } }),
      expiring({ updateWindow: "401 d" }),
    ],
    held: [
      expiring({ updateWindow: "400 d" }),
      by({ region: TEXT, created_day: TEXT }),
      by({ order_year: TEXT, order_month: TEXT, order_day: TEXT }),
      expiring({ options: { "write.partition.format": "yyyy/MM/dd" } }),
      table({ partitionBy: [] }),
    ],
  },
  "maintenance/removal-required": {
    broken: [table({ expireAfter: "400 d" }, alone), table({ purgeWithin: "7 d" }, alone)],
    held: [expiring(), table({ purgeWithin: "7 d", maintainedBy: "acme/upkeep/prod" }, alone), alone],
  },
  "maintenance/retention-is-history": {
    broken: [table({ retention: "400 d" })],
    held: [table({ retention: "30 d" }), expiring()],
  },
  "maintenance/purge-in-time": {
    broken: [
      table({ purgeWithin: "6 h" }),
      table({ purgeWithin: "2 d", retention: "2 d" }),
      table({ purgeWithin: "2 d" }, cron({ schedule: "@daily" })),
      purged({ "hoodie.metadata.index.column.stats.enable": true }),
      purged({ "hoodie.allow.empty.commit": false }),
      purged({ "clean.policy": "KEEP_LATEST_FILE_VERSIONS" }),
    ],
    held: [table({ purgeWithin: "1 d" }), table({ ...cow, purgeWithin: "6 h" }), purged({}, { retention: "2 d" })],
  },
  "maintenance/purge-for-readers": {
    broken: [purged({}, { facts: { readerLag: "5 h" } })],
    held: [purged({}, { facts: { readerLag: "4 h" } }), table({ facts: { readerLag: "5 h" } })],
  },
};
