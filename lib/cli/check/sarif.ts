import { isAbsolute } from "node:path";
import { pathToFileURL } from "node:url";
import type * as Sarif from "sarif";
import { EXPLAINED } from "../../rules/engine/explanation";
import type { Finding, Level } from "../../rules/engine/finding";
import { isShown, type Place, type Report, repositoryPath } from "./formats";
import { VERSION } from "../version";

const LEVELS: Readonly<Record<Level, Sarif.Result.level>> = {
  locked: "error",
  error: "error",
  warn: "warning",
  "not-evaluated": "note",
};

/** In SARIF's messages, brackets mark links and braces mark arguments. */
function message(text: string): Sarif.Message {
  return { text: text.replace(/\[([^[\]]*)\]\(/g, "\\[$1\\](").replace(/\{(\d+)\}/g, "{{$1}}") };
}

function locations({ file, line, column }: Place): Sarif.Location[] {
  if (file === undefined) return [];
  const path = repositoryPath(file);
  const uri = isAbsolute(path) ? pathToFileURL(path).href : path.split("/").map(encodeURIComponent).join("/");
  const region = line === undefined ? undefined : { startLine: line, startColumn: column };
  return [{ physicalLocation: { artifactLocation: { uri }, region } }];
}

/** A rule that a platform adds is not in the rule book, so it has an id and no description. */
function descriptor(id: string): Sarif.ReportingDescriptor {
  const rule = EXPLAINED.find((each) => each.id === id);
  if (!rule) return { id };
  return {
    id,
    shortDescription: { text: rule.summary },
    fullDescription: { text: rule.reason },
    help: { text: rule.fix },
    defaultConfiguration: { level: LEVELS[rule.level] },
  };
}

/** SARIF 2.1.0. A rule that was not evaluated is a notification, since a result would open an alert. */
export function asSarif({ findings, waived, unreadable, baselined = [] }: Report): string {
  const shown = findings.filter(isShown);
  const ids = [...new Set([...findings, ...waived, ...baselined].map(({ rule }) => rule))].sort();
  const described = (finding: Finding): Pick<Sarif.Result, "level" | "message" | "locations"> => ({
    level: LEVELS[finding.level],
    message: message(`${finding.subject}: ${finding.message} Fix: ${finding.fix}`),
    locations: locations(finding),
  });
  const result = (finding: Finding): Sarif.Result => ({
    ruleId: finding.rule,
    ruleIndex: ids.indexOf(finding.rule),
    ...described(finding),
  });
  const notifications: Sarif.Notification[] = [
    ...unreadable.map((each): Sarif.Notification => ({
      level: "error",
      message: message(each.message),
      locations: locations(each),
    })),
    ...findings
      .filter((finding) => !isShown(finding))
      .map((finding) => ({ associatedRule: { id: finding.rule }, ...described(finding) })),
  ];
  const run: Sarif.Run = {
    tool: { driver: { name: "flink-hudi", version: VERSION, rules: ids.map(descriptor) } },
    invocations: [{ executionSuccessful: unreadable.length === 0, toolExecutionNotifications: notifications }],
    columnKind: "utf16CodeUnits",
    results: [
      ...shown.map(result),
      ...baselined.map((each): Sarif.Result => ({ ...result(each), suppressions: [{ kind: "external" }] })),
      ...waived.map((each): Sarif.Result => ({
        ...result(each),
        suppressions: [{ kind: "inSource", justification: each.reason }],
      })),
    ],
  };
  const $schema = "https://json.schemastore.org/sarif-2.1.0.json";
  return JSON.stringify({ $schema, version: "2.1.0", runs: [run] } satisfies Sarif.Log, undefined, 2);
}
