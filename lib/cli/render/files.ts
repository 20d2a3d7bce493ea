import { stringify } from "yaml";
import { isPlainObject, valueAt } from "../../util/plain";
import type { Finding, Level } from "../../rules/engine/finding";
import type { Outcome } from "../../rules/waiver/waivers";
import type { Registered } from "./monitor";
import { INDEX_FILE } from "../../formats/render/index-file";
import type { StackResources } from "../../formats/render/resources";
import { resourcesOf } from "../resources/requests";
import { indexOf } from "./render-index";
import type { Evaluation } from "./program";
import type { Project } from "./project";
import { isWorkload, withPlaceholders } from "./wire";

interface File {
  readonly name: string;
  readonly extension: string;
  readonly text: string;
  /** The list of the render's index that names it. */
  readonly listed?: "workloads" | "contracts";
}

const LEVELS: readonly Level[] = ["locked", "error", "warn", "not-evaluated"];

function compare(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

/** Outputs resolve in no fixed order, so findings are sorted. One that two components report is kept once. */
function ordered<F extends Finding>(findings: readonly F[]): F[] {
  const key = ({ level, subject, rule, message }: F): string =>
    [LEVELS.indexOf(level), subject, rule, message].join("\0");
  return [...new Map(findings.map((finding) => [key(finding), finding]))]
    .sort(([a], [b]) => compare(a, b))
    .map(([, finding]) => finding);
}

export function outcomeOf({ notes }: Evaluation): Outcome {
  const outcomes = notes.filter((note) => note.type === "findings");
  return {
    findings: ordered(outcomes.flatMap(({ findings }) => findings)),
    waived: ordered(outcomes.flatMap(({ waived }) => waived)),
  };
}

function json(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

export function stackResources({ resources }: Evaluation): StackResources {
  return resourcesOf(
    resources.flatMap(({ type, name, properties }) => {
      if (!isWorkload(type, properties.metadata)) return [];
      const { metadata, spec } = withPlaceholders(properties, name) as Record<string, unknown>;
      const { namespace = "default", name: own = name } = (metadata ?? {}) as { namespace?: string; name?: string };
      return { kind: type.split(":").at(-1)!, name: `${namespace}/${own}`, spec: isPlainObject(spec) ? spec : {} };
    }),
  );
}

function manifestFile({ type, name, properties }: Registered): File[] {
  const { apiVersion, kind, metadata, ...rest } = withPlaceholders(properties, name) as Record<string, unknown>;
  // A patch holds only part of an object, so it gets no file. The one that creates a platform's namespace holds all.
  const isWhole =
    !type.endsWith("Patch") || valueAt(metadata, ["labels", "app.kubernetes.io/part-of"]) === "flink-hudi";
  if (!type.startsWith("kubernetes:") || typeof kind !== "string" || !isWhole) return [];
  const { name: objectName, namespace } = isPlainObject(metadata) ? metadata : { name, namespace: undefined };
  const parts = [namespace, objectName ?? name, kind.toLowerCase()].filter((part) => typeof part === "string");
  // Kubernetes reads YAML 1.1, in which an unquoted "no" or "1_000" is no string.
  const text = stringify({ apiVersion, kind, metadata, ...rest }, { lineWidth: 0, compat: "yaml-1.1" });
  return [
    { name: parts.join("."), extension: ".yaml", text, listed: isWorkload(type, metadata) ? "workloads" : undefined },
  ];
}

/** All that a render writes, by file name. */
export function renderedFiles(
  evaluation: Evaluation,
  project: Project,
  resources = stackResources(evaluation),
): Map<string, string> {
  const files: File[] = [
    { name: "findings", extension: ".json", text: json(outcomeOf(evaluation)) },
    { name: "outputs", extension: ".json", text: json(withPlaceholders(evaluation.outputs, "outputs")) },
    { name: "resources", extension: ".json", text: json(resources) },
    ...evaluation.resources.flatMap(manifestFile),
    ...evaluation.notes.flatMap((note): File[] => {
      if (note.type !== "sql" && note.type !== "contract") return [];
      const { name } = note;
      if (note.type === "sql") return [{ name, extension: ".sql", text: note.text }];
      return [{ name, extension: ".contract.json", text: json(note.contract), listed: "contracts" }];
    }),
  ];
  files.sort((a, b) => compare(a.name + a.extension, b.name + b.extension) || compare(a.text, b.text));

  const uses = new Map<string, number>();
  const lists = { workloads: [] as string[], contracts: [] as string[] };
  const named = new Map(
    files.map(({ name, extension, text, listed }) => {
      // A name is the user's text: it must not leave the folder, or clash on a file system that ignores case.
      const safe = [...name.replace(/[^\p{L}\p{N}_.-]|^\./gu, "_")].slice(0, 200).join("");
      const key = (safe + extension).toLowerCase();
      uses.set(key, (uses.get(key) ?? 0) + 1);
      const file = `${safe}${uses.get(key) === 1 ? "" : `~${uses.get(key)}`}${extension}`;
      if (listed) lists[listed].push(file);
      return [file, text];
    }),
  );
  return named.set(INDEX_FILE, json(indexOf(evaluation, project, lists)));
}
