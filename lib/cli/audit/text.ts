import { type AuditReport, DIFFERENCES, differencesIn } from "../../formats/audit-report";
import { aligned, printable } from "../aligned";

export function auditText(report: AuditReport): string {
  const { tables, ranges, refused } = report;
  const counts = tables.map((it) => [
    it.name,
    it.keys,
    ...DIFFERENCES.map((kind) => it[kind].count),
    it.repaired,
    it.unproven,
  ]);
  const samples = tables.flatMap((it) =>
    DIFFERENCES.filter((kind) => it[kind].count > 0).map((kind) =>
      [`${it.name}, ${kind}:`, ...it[kind].samples.map((key) => `  ${key.replaceAll("\n", " ")}`)].join("\n"),
    ),
  );
  const span = (first: number, end: number): string => (first < end ? `${first} to ${end - 1}` : "none");
  const offsets = ranges.map(({ topic, partition, oldest, from, to }) => [topic, partition, oldest, span(from, to)]);
  const section = (heads: readonly string[], rows: readonly unknown[][]): string =>
    aligned([heads, ...rows.map((row) => row.map(String))]).join("\n");
  const found = differencesIn(report);
  return printable(
    [
      section(["TABLE", "KEYS", ...DIFFERENCES.map((kind) => kind.toUpperCase()), "REPAIRED", "UNPROVEN"], counts),
      section(["TOPIC", "PARTITION", "OLDEST IN KAFKA", "COMPARED"], offsets),
      ...samples,
      ...refused.map(({ name, reason }) => `${name} is not audited. ${reason}`),
      ...(ranges.some(({ oldest, from }) => from > oldest)
        ? ["Earlier records were read by another query, or by none. To compare them too, add --all."]
        : []),
      found.length === 0 ? "No differences." : `${found.join(".\n")}.`,
    ].join("\n\n"),
  );
}
