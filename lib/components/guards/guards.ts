import { type Inherited, inherited } from "../../formats/state/change";
import { type HudiTable, pathOf, qualifiedName, tableLocation } from "../../model/hudi/table";
import type { Job } from "../../model/workloads/job";
import { locationOf } from "../../model/tables/paths";
import type { Platform } from "../../model/platform/platform";
import type { JobRecord, TableRecord } from "../../formats/state/records";
import type { Model } from "../../model/stack";
import { isUnknown } from "../../model/arguments/unknown";
import { deploymentOf } from "../../model/workloads/workload";
import { compareJob, compareTable, compareWriters, type Known } from "../../rules/engine/compare";
import type { Judgement } from "../../rules/engine/evaluate";
import { isContested, isOfNamesake, ownWriters } from "../../rules/engine/namesakes";
import { jobProposal } from "../../formats/state/propose";
import { jobRecord, tableRecord } from "../../formats/state/write";
import type { Declaration } from "../lifecycle/declaration";
import { Guard } from "./guard";
import type { Resolutions } from "../lifecycle/inputs";
import { tellOutcomes } from "./state-outcomes";
import { noteJob, noteTable, noteWriters } from "./entries";
import { redacted, redactedRecord } from "../lifecycle/redaction";
import { fail, throwIfBlocked } from "../lifecycle/reporting";
import type { Review } from "../lifecycle/review";

/** The declarations, with as many of their Outputs in place as are known. */
interface View {
  readonly of: <M extends Model>(declaration: Declaration<M>) => Known<M>;
  readonly resolutions: Resolutions;
  readonly declared: readonly Model[];
}

/** What one guard does in a run: compare with the old record, and save the new one. */
interface Watch {
  /** The declarations whose Outputs it depends on. Findings are logged on the first. */
  readonly about: readonly [Declaration, ...Declaration[]];
  /** Resolves to the comparison once the old record has been read. */
  readonly compare: Promise<(view: View) => Judgement[]>;
  save(view: View): unknown;
}

/** For each declaration, a promise that resolves when the change rules have passed it with its Outputs known. */
export type Comparisons = ReadonlyMap<Declaration, Promise<unknown>>;

const AS_DECLARED: View = { of: ({ model }) => ({ model, declared: model }), resolutions: new Map(), declared: [] };

async function resolvedView(declarations: readonly Declaration[]): Promise<View> {
  const resolved = new Map(await Promise.all(declarations.map(async (each) => [each, await each.resolved] as const)));
  return {
    of: (each) => ({ model: resolved.get(each)!.model as typeof each.model, declared: each.model }),
    resolutions: new Map([...resolved.values()].flatMap(({ resolutions }) => [...resolutions])),
    declared: declarations.map(({ model }) => model),
  };
}

function against<Record>(
  guard: Guard<Record>,
  compare: (before: Record, view: View) => Judgement[],
  onRead?: (before: Record) => void,
): Watch["compare"] {
  return guard.before.then((before) => {
    if (before === undefined) return () => [];
    onRead?.(before);
    return (view) => compare(before, view);
  });
}

function save<Record>(guard: Guard<Record>, record: Record, { resolutions, declared }: View): void {
  guard.save(redactedRecord(record, resolutions, declared));
}

function tableIn(view: View, table: Declaration<HudiTable>): TableRecord {
  return tableRecord(view.of(table).model, table.model);
}

/**
 * The name of a table's guards: `<database>.<table>` if it is in the warehouse or its path is unknown, else the path.
 */
function placeName(table: HudiTable, platform: Platform): string {
  if (isUnknown(pathOf(table))) return qualifiedName(table);
  const [location, warehouse] = [tableLocation(table), `${locationOf(platform.warehouseUri)}/`];
  const inside = location.startsWith(warehouse) ? location.slice(warehouse.length).split("/") : [];
  return inside.length === 2 ? inside.join(".") : location.replace(/:+/g, ":");
}

interface Place {
  readonly name: string;
  readonly table: Declaration<HudiTable>;
  readonly guard: Guard<TableRecord>;
  /** The jobs that write the table. Only those of the first run that has a writer are guarded. */
  writers?: Declaration<Job>[];
}

/** The guards of one stack. They run the change rules, which compare each declaration with its last deployment. */
export class Guards {
  private readonly places = new Map<string, Place>();
  private readonly names = new Set<string>();
  private readonly jobGuards = new Map<string, Guard<JobRecord>>();
  private readonly pending: Watch[] = [];
  private readonly newlyWritten: Place[] = [];
  /** Each job's old records, from its JobGuard and its tables' WriterGuards. A renamed job finds only the latter. */
  private readonly earlier = new Map<Declaration<Job>, JobRecord[]>();
  private readonly inheritances = new Map<Declaration<Job>, Inherited>();

  constructor(private readonly review: Review) {}

  watchTable(table: Declaration<HudiTable>, platform: Platform): void {
    const location = tableLocation(table.model);
    if (this.places.has(location)) return;
    const plain = placeName(table.model, platform);
    const name = this.unique("table", this.names.has(`table ${plain}`) ? `${plain}@${platform.name}` : plain);
    const guard = new Guard<TableRecord>("TableGuard", name);
    this.places.set(location, { name, table, guard });
    noteTable(name, table);
    const isOwn = (before: TableRecord | undefined, view: View): boolean =>
      before !== undefined && !isOfNamesake(before, tableIn(view, table), this.isContested(name));
    this.pending.push({
      about: [table],
      compare: against(guard, (before, view) => (isOwn(before, view) ? compareTable(view.of(table), before) : [])),
      // Only a new table is saved here. A changed one is saved with its writer, whose own change may yet be refused.
      save: async (view) => isOwn(await guard.before, view) || save(guard, tableIn(view, table), view),
    });
    if (table.model.retired) this.writersOf(table);
  }

  watchJob(job: Declaration<Job>, sinks: readonly Declaration<HudiTable>[]): void {
    const name = this.unique("job", job.model.name);
    const guard = new Guard<JobRecord>("JobGuard", name);
    this.jobGuards.set(job.model.id, guard);
    noteJob(name, job);
    this.pending.push({
      about: [job],
      compare: against(
        guard,
        (before, view) => compareJob(view.of(job), before),
        (before) => this.noteEarlier([job], [before]),
      ),
      save: (view) => {
        tellOutcomes(job, this.lastRecordOf(job));
        save(guard, this.recordOf(job, view), view);
      },
    });
    const written = sinks.filter((sink) => job.model.writes.some(({ declared }) => declared.id === sink.model.id));
    for (const table of written) {
      // Another stack's table is watched by the stack that writes it, too.
      if (table.imported) this.watchTable(table, job.model.platform);
      this.writersOf(table).push(job);
    }
  }

  /** What a job takes over from its last deployment. Call it once the change rules have passed the job. */
  inheritedBy(job: Declaration<Job>): Inherited {
    const found = this.inheritances.get(job) ?? inherited(jobProposal(job.model, job.model), this.lastRecordOf(job));
    this.inheritances.set(job, found);
    return found;
  }

  /** Whether the last deployment had this job, under the same names. */
  async remembers(job: Job): Promise<boolean> {
    return (await this.jobGuards.get(job.id)?.before)?.deployment === deploymentOf(job);
  }

  /** Takes the declarations since the last call. The caller runs the result, which compares them with their records. */
  collect(): () => Promise<Comparisons> {
    const watches = [
      ...this.pending.splice(0),
      ...this.newlyWritten.splice(0).map((place) => this.watchWriters(place)),
    ];
    return () => this.check(watches);
  }

  private recordOf(job: Declaration<Job>, view: View, only?: HudiTable): JobRecord {
    return { ...jobRecord(view.of(job).model, job.model, only), ...this.inheritedBy(job) };
  }

  private noteEarlier(jobs: readonly Declaration<Job>[], records: readonly JobRecord[]): void {
    for (const job of jobs) this.earlier.set(job, [...(this.earlier.get(job) ?? []), ...records]);
  }

  /** The record with the job's deployment name. If the job has moved, the record of its one possible predecessor. */
  private lastRecordOf(job: Declaration<Job>): JobRecord | undefined {
    const fullLast = [...(this.earlier.get(job) ?? [])].sort((a, b) => Number(!a.brief) - Number(!b.brief));
    const records = new Map(fullLast.map((record) => [record.deployment, record]));
    return records.get(deploymentOf(job.model)) ?? (records.size === 1 ? [...records.values()][0] : undefined);
  }

  private isContested(guard: string): boolean {
    return isContested(`table ${guard}`, [...this.names]);
  }

  private writersOf(table: Declaration<HudiTable>): Declaration<Job>[] {
    const place = this.places.get(tableLocation(table.model))!;
    if (!place.writers) this.newlyWritten.push(place);
    return (place.writers ??= []);
  }

  private watchWriters({ name, table, guard: tableGuard, writers = [] }: Place): Watch {
    const jobs = [...writers];
    const guard = new Guard<readonly JobRecord[]>("WriterGuard", name);
    noteWriters(name, table, jobs);
    const own = (before: readonly JobRecord[], view: View): JobRecord[] =>
      ownWriters(before, tableIn(view, table), this.isContested(name));
    return {
      about: [table, ...jobs],
      compare: against(
        guard,
        (before, view) => compareWriters(table.model, jobs.map(view.of), own(before, view), table.stack),
        (before) => this.noteEarlier(jobs, own(before, AS_DECLARED)),
      ),
      save: (view) => {
        save(
          guard,
          jobs.map((job) => this.recordOf(job, view, table.model)),
          view,
        );
        save(tableGuard, tableIn(view, table), view);
      },
    };
  }

  /** First compares all that needs no Output. If any of that is refused, no record is saved and no object registered. */
  private async check(watches: readonly Watch[]): Promise<Comparisons> {
    const compares = await Promise.all(watches.map(({ compare }) => compare));
    throwIfBlocked(this.review.weigh(compares.flatMap((compare) => compare(AS_DECLARED))));

    const views = watches.map((watch) => this.checkResolved(watch));
    const comparisons = new Map<Declaration, Promise<unknown>>();
    watches.forEach(({ about }, index) => {
      for (const each of about) comparisons.set(each, Promise.all([comparisons.get(each), views[index]]));
    });
    watches.forEach((watch, index) => {
      const neighbours = watch.about.map((each) => comparisons.get(each)!);
      // Wait for the claims too: a job whose claim is refused is not deployed, so its record must not be saved.
      const claims = watch.about.map((each) => each.run.claimed(each));
      void Promise.all([views[index]!, ...neighbours, ...claims]).then(([view]) => watch.save(view));
    });
    return comparisons;
  }

  private async checkResolved({ about, compare }: Watch): Promise<View> {
    const view = await resolvedView(about);
    const judge = await compare;
    const asDeclared = judge(AS_DECLARED).map(({ finding }) => finding);
    const outcome = redacted(this.review.weigh(judge(view)), view.resolutions, asDeclared);
    try {
      throwIfBlocked(outcome);
    } catch (error) {
      return fail(error);
    }
    this.review.report(outcome, about[0].resource);
    return view;
  }

  private unique(kind: "table" | "job", name: string): string {
    let free = name;
    for (let number = 2; this.names.has(`${kind} ${free}`); number++) free = `${name}-${number}`;
    this.names.add(`${kind} ${free}`);
    return free;
  }
}
