import { isTimeZone, readSchedule } from "../../model/workloads/cron";
import { auditable } from "../../sql/analysis/auditable";
import type { Rule } from "../engine/rule";

export const AUDIT_RULES: readonly Rule[] = [
  {
    id: "job/audit",
    level: "error",
    summary: "A job with `audit` has a schedule that Kubernetes takes, and a table that an audit can compare.",
    reason: "An audit that compares nothing would look like proof. One that leaves some tables out is a warning.",
    fix: "Correct the schedule, or remove `audit`.",
    job(job) {
      if (!job.audit) return false;
      const { schedule, timeZone } = job.audit;
      const [{ fault }, { tables, refused }] = [readSchedule(schedule), auditable(job)];
      return [
        fault !== undefined && {
          message: `Kubernetes cannot run the audit's schedule "${schedule}": ${fault}.`,
          fix: 'Give audit.schedule five fields, such as "0 3 * * *".',
        },
        !isTimeZone(timeZone) && {
          message: `The audit's time zone "${timeZone}" is not known.`,
          fix: 'Give audit.timeZone an IANA name, such as "Europe/Paris".',
        },
        refused.map(({ name, reason }) => ({
          message: `The audit leaves ${name} out. ${reason}`,
          fix: tables.length > 0 ? "Check that table in another way." : "Remove audit.",
          level: tables.length > 0 ? ("warn" as const) : undefined,
          table: name,
        })),
      ];
    },
  },
];
