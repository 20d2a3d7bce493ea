import { LAYOUT_PROPERTIES, layoutIn } from "../../formats/state/layout";
import { newlyExpired } from "../../rules/change/expiry";
import { SETTING_WORDS } from "../../rules/support/layout";
import { subjectOf } from "../../model/arguments/declared";
import type { TableEntry } from "../../formats/render/index-file";
import { isSamePlace, type TableRecord } from "../../formats/state/records";
import type { Properties } from "../render/wire";
import { optionChanges } from "./changes";
import {
  type Comparison,
  decide,
  type Ground,
  LACKS_INPUTS,
  NEWER_RELEASE,
  pairUp,
  rulesRefusing,
  UNKNOWN_PATH,
  waivedChanges,
} from "./comparison";
import type { ComparedJob } from "./jobs";
import type { Change, TableDiff } from "./report";
import { type Setting, tableSettings } from "./settings";
import type { Snapshot } from "./snapshot";
import { mayBeSamePath } from "./values";

export type ComparedTable = Omit<TableDiff, "downstream">;

interface Described {
  readonly guard: string;
  readonly name: string;
  readonly record: TableRecord;
  readonly contract?: Properties;
}

/** A record lacks the component's name and options, so they are taken from the table's contract. */
function describe(snapshot: Snapshot, guard: string, record: TableRecord): Described {
  const declared = snapshot.index?.tables.find((table) => table.guard === guard)?.proposal.name;
  const candidates = snapshot.contracts.filter(
    ({ kind, name, tableName }) =>
      kind === "HudiSinkTable" && tableName === record.tableName && name === (declared ?? name),
  );
  const contract =
    candidates.find(({ path }) => path === record.path) ??
    candidates.find(({ database }) => `${String(database)}.${record.tableName}` === guard) ??
    candidates[0];
  return {
    guard,
    record,
    contract,
    name: declared ?? (typeof contract?.name === "string" ? contract.name : record.tableName),
  };
}

function settingsOf({ contract, record }: Described, withContract: boolean): Setting[] {
  const stored = [
    ...record.columns.map(({ name, type }) => ({ key: `columns.${name}`, value: type })),
    ...LAYOUT_PROPERTIES.map((property) => ({ key: SETTING_WORDS[property], value: layoutIn(record)[property] })),
  ];
  const recreated = record.recreated === undefined ? [] : [{ key: "recreated", value: record.recreated }];
  return [...(withContract ? tableSettings(contract!) : stored), ...recreated];
}

function placeGrounds(old: TableRecord, now: TableRecord, twoRenders: boolean): Ground[] {
  const [wasKnown, isKnown] = [old.location !== undefined, now.location !== undefined];
  if (isSamePlace(old, now)) {
    return [
      twoRenders && wasKnown !== isKnown && UNKNOWN_PATH,
      now.recreated !== undefined &&
        now.recreated !== old.recreated && [
          "state-at-risk",
          "recreated says that its stored rows are gone, or rewritten.",
        ],
      old.versions.hudi !== now.versions.hudi && ["state-at-risk", "Hudi upgrades it at the first write, for good."],
    ];
  }
  if (!(wasKnown && isKnown) && mayBeSamePath(old.path, now.path)) return [UNKNOWN_PATH];
  return [["state-at-risk", `Its rows stay behind in ${old.path}.`]];
}

function compared(
  comparison: Comparison,
  { guard, proposal: table, uses }: TableEntry,
  old: Described | undefined,
  jobs: readonly ComparedJob[],
): ComparedTable {
  const { before, after, same, lacksInputs } = comparison;
  const now = describe(after, guard, table.record);
  const withContract = Boolean(old?.contract && now.contract);
  const options = old ? optionChanges(settingsOf(old, withContract), settingsOf(now, withContract), same) : [];
  const [moved, renamed] = [old && !isSamePlace(old.record, table.record), old && old.name !== table.name];
  const ids = after.index.jobs
    .filter(({ proposal }) => proposal.tables.some(({ id }) => id === table.id))
    .map(({ proposal }) => proposal.id);
  const writers = jobs.filter(({ id }) => id !== undefined && ids.includes(id));
  const unreadable = ["TableGuard", "WriterGuard"].some((kind) => before.unreadable.has(`${kind} ${guard}`));

  const subject = subjectOf(table);
  // `change/table-path` reports on the job, but the table's verdict should show it too.
  const forMoving = moved
    ? writers.flatMap(({ diff }) => diff.refusedBy.filter((rule) => rule === "change/table-path"))
    : [];
  const refusedBy = [...new Set([...rulesRefusing(comparison, [subject, ...uses]), ...forMoving])];
  const expiring = newlyExpired(old?.record, table.record);
  const differs = options.length > 0;
  const grounds: Ground[] = [
    unreadable && NEWER_RELEASE,
    differs && lacksInputs && LACKS_INPUTS,
    differs &&
      writers.some(({ diff }) => diff.verdict === "could-not-compare") && [
        "could-not-compare",
        "Nor could its writer be compared.",
      ],
    ...(old ? placeGrounds(old.record, table.record, before.index !== undefined) : []),
    // A table that is new to the stack may be an old one in storage.
    expiring !== false && [old || now.contract?.existing ? "state-at-risk" : "no-restart", expiring],
    ...waivedChanges(comparison, subject),
    differs &&
      writers.some(({ restarts }) => restarts) && ["restart-from-savepoint", "Its writer restarts to apply this."],
  ];
  const kinds: [boolean | undefined, Change][] = [
    [!old && !unreadable, "added"],
    [moved, "moved"],
    [renamed, "renamed"],
    [differs || refusedBy.some((rule) => rule.startsWith("change/")), "changed"],
  ];
  return {
    name: table.name,
    previousName: renamed ? old?.name : undefined,
    path: table.record.path,
    change: kinds.find(([holds]) => holds)?.[1] ?? "unchanged",
    ...decide(refusedBy, grounds),
    options,
  };
}

function removed({ name, record }: Described): ComparedTable {
  const verdict = decide([], [["no-restart", "Its files stay in storage."]]);
  return { name, path: record.path, change: "removed", ...verdict, options: [] };
}

export function compareTables(comparison: Comparison, jobs: readonly ComparedJob[]): ComparedTable[] {
  const { before, after } = comparison;
  const deployed = [...before.tables].map(([guard, record]) => describe(before, guard, record));
  return pairUp(deployed, after.index.tables, [
    (old, { proposal }) => old.name === proposal.name && isSamePlace(old.record, proposal.record),
    (old, { proposal }) => isSamePlace(old.record, proposal.record),
    (old, { guard }) => old.guard === guard,
    (old, { proposal }) => old.name === proposal.name,
  ]).map((pair) => (pair.after ? compared(comparison, pair.after, pair.before, jobs) : removed(pair.before!)));
}
