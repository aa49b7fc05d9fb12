import { debit } from '#billing';
import { addBill, type Bill, type EventContent, type FieldBasis, NO_BILL, type Warning } from '#contract';
import type { Transaction } from '#platform';
import type { Announcement } from '#webhooks';
import { transition, type Transition } from './lifecycle.js';
import { type BaseRun, presentError, type RunType } from './run.js';
import type { NewStep } from './steps/catalogue.js';
import { addSteps } from './steps/steps-table.js';
import { addWarning } from './warnings.js';

/** Fields of Parallel's API that Muster does not have, so that sending one is no slip. */
const UNSUPPORTED = ['advanced_settings', 'memory_scope_key', 'source_policy.after_date'];

interface Circumstances {
  /** How long the run may be at work. */
  timeoutMs: number;
  /** How many steps all the workers can take on at once. */
  slots: number;
}

type Write<Run extends BaseRun, Row> = (change: RunChange<Run>, rows: Row[]) => Promise<void>;

/** A run under its row lock. Edit `run` in place: `RunStore` saves it, with the events, when the change is done. */
export class RunChange<Run extends BaseRun> {
  readonly events: Announcement[] = [];
  private readonly postponed = new Map<Write<Run, never>, unknown[]>();

  constructor(
    readonly tx: Transaction,
    readonly run: Run,
    private readonly type: RunType<Run>,
    readonly circumstances: Circumstances,
  ) {}

  /** Gathers rows that nothing in the edit reads back, so that many steps' rows cost one call of `write`. */
  postpone<Row>(write: Write<Run, Row>, rows: Row[]): void {
    if (rows.length > 0) this.postponed.set(write, (this.postponed.get(write) ?? []).concat(rows));
  }

  async writePostponed(): Promise<void> {
    for (const [write, rows] of this.postponed) await write(this, rows as never[]);
  }

  emit(content: EventContent): void {
    this.events.push({ number: ++this.run.lastEvent, content, at: this.run.modifiedAt });
  }

  /** The only way that the lifecycle changes. */
  apply(move: Transition): void {
    const { run } = this;
    const { status } = run;
    Object.assign(run, transition(run, move, new Date(Date.now() + this.circumstances.timeoutMs)));
    // A new run is `queued` already, and has yet to say so.
    if (run.status === status && move.kind !== 'queue') return;
    if (run.status === 'failed') this.emit({ type: 'error', error: presentError(run) });
    this.emit(this.type.statusEvent(run));
  }

  async charge(...bills: Bill[]): Promise<void> {
    this.run.usage = bills.reduce(addBill, this.run.usage);
    // A bill with no price would leave the sum with none.
    const priced = bills.filter(({ cost_usd }) => cost_usd !== null);
    await debit(this.tx, this.run.workspaceId, priced.reduce(addBill, NO_BILL));
  }

  cite(findings: Pick<FieldBasis, 'citations'>[]): void {
    this.keepSources(findings.flatMap(({ citations }) => citations.map(({ source_id }) => source_id)));
  }

  /** Keeps these from retention for as long as the run is kept. */
  keepSources(ids: string[]): void {
    this.postpone(addCitations, ids);
  }

  warn(warning: Warning): void {
    this.run.warnings = addWarning(this.run.warnings, warning);
  }

  /** For a warning whose cause is about to be mended. */
  withdrawWarning(type: string): void {
    this.run.warnings = this.run.warnings.filter((warning) => warning.type !== type);
  }

  warnOfIgnored(fields: string[]): void {
    for (const field of fields) {
      const kind = UNSUPPORTED.includes(field) ? 'unsupported' : 'unknown';
      this.warn({ type: `${kind}_field`, message: `The field "${field}" is ${kind} and was ignored.` });
    }
  }

  /** Records work that the run has to do. It gets a job when the run's window has room. */
  async enqueue(steps: NewStep[]): Promise<void> {
    if (steps.length > 0) await addSteps(this.tx, this.run.id, steps);
  }
}

async function addCitations<Run extends BaseRun>({ tx, run }: RunChange<Run>, ids: string[]): Promise<void> {
  await tx.$executeRaw`INSERT INTO citations SELECT ${run.id}, id FROM sources WHERE id = ANY(${ids}) ON CONFLICT DO NOTHING`;
}
