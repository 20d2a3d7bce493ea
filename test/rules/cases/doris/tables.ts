import { every } from "../../../support/connector-sql";
import { BATCH, doris, DORIS, inJob } from "../../builders/databases";

export const CASES = {
  "doris/checkpoint-interval": {
    broken: [
      doris({}, { before: every("30s") }),
      doris({ "sink.enable.batch-mode": true }, { before: every("60s") }),
      { job: { ...inJob(DORIS).job, checkpoint: { interval: "30 s" } } },
    ],
    held: [
      doris({}, { before: every("30001") }),
      doris({ "sink.enable.batch-mode": true, "sink.buffer-flush.interval": "31s" }, { before: every("1s") }),
      doris({}, { before: BATCH }),
      inJob(DORIS),
    ],
    notEvaluated: [doris()],
  },
  "doris/names": {
    broken: ["Shop.orders", "shop.order-lines", `${"d".repeat(63)}.t`, `d.${"t".repeat(65)}`].map((name) =>
      doris({ "table.identifier": name }),
    ),
    held: ["`shop`.`order_lines2`", `${"d".repeat(62)}.${"t".repeat(64)}`].map((name) =>
      doris({ "table.identifier": name }),
    ),
    notEvaluated: [doris({ "table.identifier": "${DB}.orders" })],
  },
};
