/** The jars that pods need beside their image's. */
import * as z from "zod";
import type { JarSet } from "./jar-set";
import { matching } from "../arguments/schema";

/** Each is a list in runtime/jars. */
export const jarSet: z.ZodType<JarSet> = z.enum([
  "flink",
  "spark",
  "hive",
  "zookeeper",
  "jdbc",
  "avro",
  "avro-confluent",
  "msk-iam",
  "aws",
]);

const PART = String.raw`\w[\w.+-]*`;

export const jars = z
  .array(
    matching(
      new RegExp(`^${PART}(:${PART}){2,3}(@sha256:[\\da-fA-F]{64})?$`),
      'Maven coordinates as "group:artifact:version", then an optional ":classifier" and "@sha256:<64 hex digits>"',
    ),
  )
  .default([]);
