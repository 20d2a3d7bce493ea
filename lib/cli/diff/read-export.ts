import * as z from "zod";
import { isPlainObject } from "../../util/plain";
import { jobRecordSchema, RECORD_FORMAT, tableRecordSchema } from "../../formats/state/records";
import { placeholder } from "../../model/arguments/unknown";
import { CommandError } from "../exit";
import { isSecret, isWorkload, type Properties, withPlaceholders } from "../render/wire";
import * as schemas from "./schemas";
import type { Snapshot, Workload } from "./snapshot";

const NEWEST_EXPORT = 4;
const REMEDY = "Give the folder of a render, or a file written by: pulumi stack export --file <file>";

/** `--show-secrets` exports each secret's JSON. One that is still encrypted becomes a placeholder. */
function revealed(value: unknown, onReveal: () => void): unknown {
  if (isSecret(value)) {
    if (typeof value.plaintext !== "string") return placeholder("secret");
    onReveal();
    try {
      return revealed(JSON.parse(value.plaintext), onReveal);
    } catch {
      return placeholder("secret");
    }
  }
  if (Array.isArray(value)) return value.map((item) => revealed(item, onReveal));
  if (!isPlainObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, revealed(item, onReveal)]));
}

function workloadOf(type: string, inputs: Properties): Workload {
  let secret = false;
  const spec = revealed(inputs.spec, () => (secret = true));
  const { namespace = "default", name } = (inputs.metadata ?? {}) as { namespace?: string; name?: string };
  return {
    kind: type.split(":").at(-1)!,
    name: `${namespace}/${name}`,
    spec: isPlainObject(spec) ? spec : undefined,
    secret,
  };
}

export function readExport(file: string): Snapshot {
  const { version, deployment } = schemas.conforming(
    schemas.stackExport,
    schemas.readDocument(file, REMEDY),
    file,
    REMEDY,
  );
  if (version > NEWEST_EXPORT) {
    throw new CommandError(`${file} is an export of version ${version}, which is too new. Upgrade pulumi-flink-hudi.`);
  }
  // A resource that awaits its deletion stands beside its replacement.
  const resources = (deployment?.resources ?? []).filter((resource) => !resource.delete);
  const [, stack, project] = /^urn:pulumi:(.*?)::(.*?)::/.exec(resources[0]?.urn ?? "") ?? [];

  const unreadable = new Set<string>();
  const records = <T>(kind: string, schema: z.ZodType<T>): Map<string, T> => {
    const found = new Map<string, T>();
    for (const { urn, outputs } of resources.filter(({ type }) => type === `flink-hudi:index:${kind}`)) {
      const name = urn.split("::").slice(3).join("::");
      if (Number(outputs.formatVersion) > RECORD_FORMAT) unreadable.add(`${kind} ${name}`);
      else if (outputs.record !== undefined) {
        found.set(name, schemas.conforming(schema, outputs.record, `The record of ${kind} ${name} in ${file}`, REMEDY));
      }
    }
    return found;
  };

  return {
    project,
    stack,
    tables: records("TableGuard", tableRecordSchema),
    jobs: records("JobGuard", jobRecordSchema),
    writers: records("WriterGuard", z.array(jobRecordSchema)),
    unreadable,
    workloads: resources
      .filter(({ type, inputs }) => isWorkload(type, inputs.metadata))
      .map(({ type, inputs }) => workloadOf(type, inputs)),
    contracts: resources
      .filter(({ type }) => type.startsWith("flink-hudi:index:"))
      .map(({ outputs }) => withPlaceholders(outputs.contract, "secret"))
      .filter(isPlainObject),
  };
}
