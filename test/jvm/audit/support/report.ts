import { type AuditReport, DIFFERENCES } from "../../../../lib/formats/audit-report";

/** By table, the samples of each kind that it has. */
export function differences({ tables }: AuditReport): Record<string, Record<string, string[]>> {
  const found = (table: AuditReport["tables"][number]): [string, string[]][] =>
    DIFFERENCES.filter((kind) => table[kind].count > 0).map((kind) => [kind, table[kind].samples]);
  return Object.fromEntries(tables.map((table) => [table.name, Object.fromEntries(found(table))]));
}
