/** The report as a pull-request comment. */
import { blocks, type Finding } from "../../rules/engine/finding";
import type { WorkloadAmounts } from "../../formats/render/resources";
import { amountsText } from "../resources/text";
import { fit, type Section } from "./fit";
import { refuses } from "./guards";
import { clip, code, count, fenced, htmlCode, prose, row, tableHead } from "./markdown";
import { graphOf, VERDICT_WORDS } from "./mermaid";
import {
  type DiffReport,
  isAffected,
  type ItemDiff,
  type JobDiff,
  type OptionChange,
  type ResourcesDiff,
  type Verdict,
  VERDICTS,
  type Waived,
} from "./report";

/**
 * GitHub's limit is 65,536 characters. Counting bytes errs on the safe side, and the margin is for a workflow's own
 * text.
 */
const MOST_BYTES = 64_000;
/** Kept free for the line that says what was left out. */
const FOOTER_BYTES = 500;
/** The most lines shown for one job or table, when the whole diff does not fit. */
const FEW_LINES = 30;

const MARKS: Readonly<Record<Verdict, string>> = {
  refused: "⛔",
  "could-not-compare": "❓",
  "state-at-risk": "⚠️",
  "restart-from-savepoint": "🔄",
  "no-restart": "✅",
};

type Item = ItemDiff & { readonly kind: "job" | "table"; readonly sql?: string };

const name = (text: string): string => code(clip(text, 80));
const sentence = (text: string): string => prose(clip(text, 1000));
const verdictText = (verdict: Verdict): string => `${MARKS[verdict]} ${VERDICT_WORDS[verdict]}`;

function some(items: readonly string[], most: number, format: (item: string) => string): string {
  const rest = items.length > most ? ` and ${items.length - most} more` : "";
  return items.slice(0, most).map(format).join(", ") + rest;
}

/** The first line lets a workflow find its earlier comment on the same stack. */
function header(report: DiffReport, items: readonly Item[]): string {
  const { project, stack, verdict, jobs, tables, warnings, missingInputs, unknown, findings } = report;
  const marker = [project, stack].map((part) => part.replace(/[^\w.-]|-(?=-)/g, "_").slice(0, 100)).join("/");
  const counts = VERDICTS.map((each) => [each, items.filter((item) => item.verdict === each).length] as const)
    .filter(([, number]) => number > 0)
    .map(([each, number]) => `${number} ${VERDICT_WORDS[each]}`);
  const total = `${count(jobs.length, "job")} and ${count(tables.length, "table")}`;
  const against = report.before === "export" ? ", against the deployed stack" : "";
  const notes = [
    ...warnings.map(sentence),
    missingInputs.length > 0 && `The render lacked ${some(missingInputs, 8, (input) => prose(clip(input, 150)))}.`,
    unknown.length > 0 &&
      `Not known here, and taken to be unchanged: ${some(unknown, 5, (it) => name(it.slice("<unknown:".length, -1)))}.`,
    findings.some((finding) => blocks(finding) && !refuses(finding)) &&
      "A faulty or expired waiver fails the render. A deployment only warns of it.",
  ];
  return [
    `<!-- flink-hudi diff ${marker} -->\n## ${MARKS[verdict]} ${name(`${project}/${stack}`)}: ${VERDICT_WORDS[verdict]}`,
    items.some(isAffected) ? `${total}${against}: ${counts.join(", ")}.` : `${total}${against}. None of them changes.`,
    ...notes.flatMap((note) => (note ? `> ${note}` : [])),
  ].join("\n\n");
}

function verdictRow({ kind, name: own, previousName, change, verdict, reasons, refusedBy, downstream }: Item): string {
  const why = [
    refusedBy.length > 0 && some(refusedBy, 4, name),
    ...reasons.slice(0, 4).map((reason) => prose(clip(reason, 300))),
    downstream.length > 0 && `Read by ${some(downstream, 3, name)}.`,
  ];
  const what = previousName === undefined ? change : `${change} from ${name(previousName)}`;
  return `${row([`${kind} ${name(own)}`, what, verdictText(verdict), why.filter(Boolean).join("<br>")])}\n`;
}

function subjectText({ subject, file, line }: Finding): string {
  const [, kind, own] = /^(\w+) (.*)$/s.exec(subject) ?? [];
  const place = line === undefined ? "" : ` at ${file === undefined ? `line ${line}` : name(`${file}:${line}`)}`;
  return (own === undefined ? name(subject) : `${prose(clip(kind!, 40))} ${name(own)}`) + place;
}

/** In a fix, a line that is indented by four spaces is code to paste. */
function fixText(fix: string): string {
  const parts = clip(fix, 1500)
    .split("\n")
    .map((line) => (/^ {4}/.test(line) ? code(line.trim()) : prose(line.trim())));
  return parts.join("<br>");
}

/** Findings that say the same of several components are one entry. */
function grouped<F extends Finding>(findings: readonly F[], rest: (finding: F) => string): string[] {
  const groups = new Map<string, F[]>();
  for (const finding of findings) {
    const key = JSON.stringify([finding.rule, finding.level, rest(finding)]);
    groups.set(key, [...(groups.get(key) ?? []), finding]);
  }
  return [...groups.values()].map((group) => {
    const [first, subjects] = [group[0]!, some(group.map(subjectText), 5, String)];
    return `- **${name(first.rule)}** (${first.level}) on ${subjects}<br>${rest(first)}\n`;
  });
}

function findingText({ message, fix }: Finding): string {
  return `${sentence(message)}<br>**Fix:** ${fixText(fix)}`;
}

function waiverText({ message, reason, expires }: Waived): string {
  return `${sentence(message)}<br>**Waived${expires === undefined ? "" : ` until ${prose(clip(expires, 20))}`}:** ${sentence(reason)}`;
}

interface Changed {
  readonly kind: string;
  readonly name: string;
  readonly options: readonly OptionChange[];
  readonly sql?: string;
}

function changesBlock({ kind, name: own, options, sql }: Changed, most: number): string {
  const value = (text: string | undefined): string => (text === undefined ? "not set" : code(clip(text, 200)));
  const rows = options
    .slice(0, most)
    .map(({ table, key, before, after }) =>
      row([(table === undefined ? "" : `${name(table)} `) + code(clip(key, 120)), value(before), value(after)]),
    );
  const lines = sql?.split("\n") ?? [];
  const cut = [
    ...(lines.length > most ? [count(lines.length - most, "more line") + " of SQL"] : []),
    ...(options.length > most ? [count(options.length - most, "more option")] : []),
  ];
  const summary = [...(sql ? ["SQL"] : []), ...(options.length > 0 ? [count(options.length, "option")] : [])];
  return [
    `<details><summary>${kind} ${htmlCode(clip(own, 80))}: ${summary.join(", ")}</summary>`,
    ...(sql
      ? [
          fenced(
            "diff",
            lines.slice(0, most).map((line) => clip(line, most === Infinity ? 2000 : 200)),
          ),
        ]
      : []),
    ...(rows.length > 0 ? [[tableHead("Option", "Before", "After"), ...rows].join("\n")] : []),
    ...(cut.length > 0 ? [`Left out: ${cut.join(" and ")}.`] : []),
    "</details>\n",
  ].join("\n\n");
}

/** The operators of an edited job, the worst first. Those that simply keep their state share the last row. */
function stateTable({ name: own, state }: JobDiff, most: number): string {
  const order = ["incompatible", "dropped", "new", "kept"];
  const plain = state.filter(({ outcome, reason }) => outcome === "kept" && !reason).map(({ operator }) => operator);
  const others = state
    .filter(({ operator }) => !plain.includes(operator))
    .sort((a, b) => order.indexOf(a.outcome) - order.indexOf(b.outcome));
  const rows = [
    ...others
      .slice(0, most)
      .map(({ operator, outcome, reason }) => row([name(operator), outcome, prose(clip(reason, 300))])),
    ...(others.length > most ? [row([count(others.length - most, "more operator"), "", ""])] : []),
    ...(plain.length > 0 ? [row([some(plain, 8, name), "kept", ""])] : []),
  ];
  return `${[tableHead(`Operator of ${name(own)}`, "State", "Why"), ...rows].join("\n")}\n\n`;
}

function resourcesHead({ before, after, uncounted }: ResourcesDiff): string {
  const [was, is] = [amountsText(before), amountsText(after)];
  const total = was === is ? `still request ${is}` : `request **${is}**, in place of ${was}`;
  const lacking = uncounted.length > 0 ? ` Not counted: ${some(uncounted, 5, name)}.` : "";
  return `### Resources\n\nThe streaming jobs ${total}.${lacking}\n\n${tableHead("Workload", "Before", "After")}\n`;
}

function resourcesRow({ before, after }: ResourcesDiff["workloads"][number]): string {
  const cell = (side: WorkloadAmounts | undefined): string => {
    if (!side || side.runs === "suspended") return side ? "suspended" : "";
    return amountsText(side) + (side.runs === "always" ? "" : " while it runs");
  };
  const { kind, name: own } = after ?? before!;
  return `${row([`${kind === "CronJob" ? kind : "job"} ${name(own)}`, cell(before), cell(after)])}\n`;
}

export function comment(report: DiffReport): string {
  const items: Item[] = [
    ...report.jobs.map((job) => ({ ...job, kind: "job" as const })),
    ...report.tables.map((table) => ({ ...table, kind: "table" as const })),
  ];
  const affected = items.filter(isAffected).sort((a, b) => VERDICTS.indexOf(a.verdict) - VERDICTS.indexOf(b.verdict));
  const changed = [...affected, ...report.cronJobs.map((cronJob) => ({ ...cronJob, kind: "CronJob", sql: undefined }))];
  const edited = report.jobs
    .filter(
      ({ change, sql, state }) =>
        !/added|removed/.test(change) && state.length > 0 && (sql || state.some((it) => it.outcome !== "kept")),
    )
    .sort((a, b) => VERDICTS.indexOf(a.verdict) - VERDICTS.indexOf(b.verdict));
  const graph = graphOf(report.lineage);
  const [top, fresh] = [header(report, items), report.before === "render" ? "New " : ""];
  const titled = (title: string): string => `### ${fresh}${fresh ? title.toLowerCase() : title}\n\n`;
  const cronJobs = report.cronJobs.filter(({ change }) => change !== "changed");

  const sectionsWith = (most: number): (Section & { noun: [string, string] })[] => [
    {
      head: `${tableHead("Job or table", "Change", "Verdict", "Why")}\n`,
      entries: affected.map(verdictRow),
      share: 32_000,
      noun: ["verdict", "verdicts"],
    },
    {
      head: "### Blocking findings\n\n",
      entries: grouped(report.findings.filter(blocks), findingText),
      share: 8000,
      noun: ["blocking finding", "blocking findings"],
    },
    {
      head: "### State\n\n",
      entries: edited.map((job) => stateTable(job, most)),
      share: 6000,
      noun: ["table of operators", "tables of operators"],
    },
    {
      head: titled("Warnings"),
      entries: grouped(
        report.findings.filter((finding) => !blocks(finding)),
        findingText,
      ),
      share: 3000,
      noun: ["warning", "warnings"],
    },
    { head: titled("Waivers"), entries: grouped(report.waived, waiverText), share: 4000, noun: ["waiver", "waivers"] },
    {
      head: resourcesHead(report.resources),
      entries: report.resources.workloads.map(resourcesRow),
      share: 2000,
      noun: ["workload's resources", "workloads' resources"],
    },
    {
      head: "### Lineage\n\nA dashed node does not change, and is downstream of one that does.\n\n",
      entries: graph ? [`${fenced("mermaid", graph.lines)}\n`] : [],
      share: 16_000,
      noun: ["graph", "graphs"],
    },
    {
      head: "### Changes\n\n",
      entries: [
        ...changed.filter(({ sql, options }) => sql || options.length > 0).map((each) => changesBlock(each, most)),
        ...cronJobs.map((cronJob) => `\nCronJob ${name(cronJob.name)} is ${cronJob.change}.\n`),
      ],
      share: Infinity,
      noun: ["list of changes", "lists of changes"],
    },
  ];

  const room = MOST_BYTES - FOOTER_BYTES - Buffer.byteLength(top);
  const whole = sectionsWith(Infinity);
  const allFit = fit(whole, room).every((kept, index) => kept === whole[index]!.entries.length);
  const sections = allFit ? whole : sectionsWith(FEW_LINES);
  const kept = fit(sections, room);

  const leftOut = [
    ...sections.map(({ entries, noun }, index) => [entries.length - kept[index]!, ...noun] as const),
    [graph?.nodesLeftOut ?? 0, "affected node of the graph", "affected nodes of the graph"] as const,
    [graph?.edgesLeftOut ?? 0, "edge", "edges"] as const,
  ].flatMap(([number, noun, plural]) => (number > 0 ? count(number, noun, plural) : []));
  return [
    `${top}\n`,
    ...sections.flatMap(({ head, entries }, index) =>
      kept[index] ? head + entries.slice(0, kept[index]).join("") : [],
    ),
    ...(leftOut.length > 0
      ? [`**Left out for size:** ${leftOut.join(", ")}. \`flink-hudi diff --format json\` has it all.\n`]
      : []),
  ].join("\n");
}
