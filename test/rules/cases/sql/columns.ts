import { typed } from "../../builders/components";

const selecting = (list, into = "") => ({
  job: { sql: `INSERT INTO dwd_ticket ${into} SELECT ${list} FROM ods_ticket` },
});

export const CASES = {
  "sql/column-order": {
    broken: [
      selecting("ticket_id, created_day, update_time, status"),
      typed({ a: "INT", b: "INT" }, { b: "INT", a: "INT" }),
      selecting("* FROM ods_ticket UNION ALL SELECT ticket_id, created_day, update_time, status"),
    ],
    held: [
      selecting("ticket_id, created_day AS status, update_time, status AS created_day"),
      selecting("ticket_id, created_day, update_time, status", "(ticket_id, created_day, update_time, status)"),
    ],
  },
  "sql/narrowing": {
    broken: [
      typed({ x: "DECIMAL(10, 2)" }, { x: "DECIMAL(5, 2)" }),
      typed({ x: "BIGINT" }, { x: "DOUBLE" }),
      typed({ x: "ARRAY<TIMESTAMP(6)>" }, { x: "ARRAY<TIMESTAMP(3)>" }),
    ],
    held: [
      typed({ x: "INT" }, { x: "DECIMAL(12, 2)" }),
      {
        ...typed({ x: "BIGINT" }, { x: "DOUBLE" }),
        ...selecting("ticket_id, status, update_time, created_day, CAST(x AS DOUBLE)"),
      },
    ],
  },
};
