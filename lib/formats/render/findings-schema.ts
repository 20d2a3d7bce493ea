/** Apart from the types, which are public, so that compiling a program needs none of zod's. */
import * as z from "zod";
import type { Outcome } from "./findings";

const finding = z.looseObject({
  rule: z.string(),
  level: z.enum(["locked", "error", "warn", "not-evaluated"]),
  subject: z.string(),
  message: z.string(),
  fix: z.string(),
});

export const outcomeSchema: z.ZodType<Outcome> = z.object({
  findings: z.array(finding),
  waived: z.array(finding.extend({ reason: z.string(), expires: z.string().optional() })),
});
