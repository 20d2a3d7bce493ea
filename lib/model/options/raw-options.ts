import * as z from "zod";
import type { Catalogue, Key, Options } from "./options";
import { isPlainObject } from "../../util/plain";
import { expected } from "../arguments/schema";
import { pendingPlaceholder } from "../arguments/unknown";

export interface RawOptionLimits {
  readonly catalogue?: Catalogue;
  /** The known keys that may be Outputs. Keys that no rule reads always may. */
  readonly late?: readonly Key[];
  /** Why this entry cannot be given, if it cannot. */
  readonly refuse?: (key: string, value: string) => string | undefined;
}

/** Keys and values that pass to an engine as they are. */
export function rawOptions({ catalogue, late = [], refuse }: RawOptionLimits): z.ZodType<Options> {
  const problemWith = (key: string, value: unknown): string | undefined => {
    if (!/^[^\s\p{Cc}]+$/u.test(key)) return "A key cannot be empty or hold white space. Correct the key.";
    const [known, placeholder] = [catalogue?.find(key), pendingPlaceholder(value)];
    if (placeholder !== undefined && (!known || late.includes(known))) return refuse?.(key, placeholder);
    if (typeof value === "string" || typeof value === "boolean" || Number.isFinite(value)) {
      return refuse?.(key, String(value));
    }
    return expected("a string, a number or a boolean", value);
  };
  return z
    .unknown()
    .optional()
    .transform((input = {}, context) => {
      if (!isPlainObject(input)) {
        context.issues.push({ code: "custom", input, message: expected("an object", input), continue: true });
        return {};
      }
      const entries = Object.entries(input).filter(([, value]) => value !== undefined);
      for (const [key, value] of entries) {
        const message = problemWith(key, value);
        if (message) context.issues.push({ code: "custom", input, path: [key], message, continue: true });
      }
      return Object.fromEntries(entries.map(([key, value]) => [key, pendingPlaceholder(value) ?? String(value)]));
    });
}

/** @param argument What chooses another connector, if anything does. */
export function refuseOtherConnector(own: string, argument?: string): NonNullable<RawOptionLimits["refuse"]> {
  const message = `This component declares a "${own}" table. Remove the option${argument ? `, or use ${argument}` : ""}.`;
  return (key, value) => (key === "connector" && value !== own ? message : undefined);
}
