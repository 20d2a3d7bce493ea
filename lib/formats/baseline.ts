/** The file of `check --baseline`. It has no line, no message and no value, so it outlives moved lines and holds no credential. */
import * as z from "zod";

const entry = z.object({
  /** From the baseline's folder, with forward slashes. */
  file: z.string(),
  rule: z.string(),
  subject: z.string(),
  /** The option, column or keyword that the finding points at. */
  at: z.string(),
  count: z.int().positive(),
});

export const baselineSchema = z.object({ version: z.literal(1), findings: z.array(entry) });

export type Entry = z.infer<typeof entry>;
