import { debit } from '#billing';
import {
  addBill,
  type Bill,
  type EventContent,
  type FieldBasis,
  isTerminal,
  NO_BILL,
  type RunStatus,
  type TerminationReason,
  type Warning,
} from '#contract';
import { notify, type Transaction } from '#platform';
import type { Announcement } from '#webhooks';
import { type BaseRun, presentError, type RunKind } from './run.js';
import { addSteps, type NewStep } from './steps/steps-table.js';

const MAX_WARNINGS = 25;
/** Fields of Parallel's API that Muster does not have, so that sending one is no slip. */
const UNSUPPORTED = ['advanced_settings', 'memory_scope_key', 'source_policy.after_date'];

interface Circumstances {
  /** The longest that any run may take. */
  timeoutMs: number;
  /** How many steps all the workers can take on at once. */
  slots: number;
  /** Aborted if the transaction fails, for whoever has kept something that it read. */
  rollback: AbortSignal;
}

type Write<Run extends BaseRun, Row> = (change: RunChange<Run>, rows: Row[]) => Promise<void>;

/** A run under its row lock. Edit `run` in place: `RunStore` saves it, with the events, when the change is done. */
export class RunChange<Run extends BaseRun> {
  readonly events: Announcement[] = [];
  private readonly postponed = new Map<Write<Run, never>, unknown[]>();

  constructor(
    readonly tx: Transaction,
    readonly run: Run,
    private readonly kind: RunKind<Run>,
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

  setStatus(status: RunStatus, reason: TerminationReason | null = null): void {
    const { run } = this;
    run.status = status;
    run.terminationReason = reason;
    // The clock stops while the run waits for its user, and starts afresh when an ended run is reopened.
    const ticking = !isTerminal(status) && status !== 'action_required';
    const timeoutMs = Math.min(this.circumstances.timeoutMs, 1000 * (run.timeoutSeconds ?? Infinity));
    run.deadline = ticking ? (run.deadline ?? new Date(Date.now() + timeoutMs)) : null;
    if (status === 'failed') this.emit({ type: 'error', error: presentError(run) });
    this.emit(this.kind.statusEvent(run));
  }

  /** Abandons all work and aborts the calls in flight. The run ends once they have let go. The first cause stands. */
  async halt(reason: TerminationReason, error: string | null = null): Promise<void> {
    if (this.run.halting || isTerminal(this.run.status)) return;
    if (this.run.stoppedBy !== 'insufficient_funds') this.run.stoppedBefore = this.run.stoppedBy;
    Object.assign(this.run, { halting: true, stoppedBy: reason, error } satisfies Partial<BaseRun>);
    // An aborted call is billed all the same, so a run that is out of funds waits for its answers.
    if (reason !== 'insufficient_funds') await notify(this.tx, 'muster_halts', this.run.id);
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
    const { warnings } = this.run;
    if (warnings.length >= MAX_WARNINGS || warnings.some(({ message }) => message === warning.message)) return;
    this.run.warnings = [...warnings, warning];
  }

  warnOfIgnored(fields: string[]): void {
    for (const field of fields) {
      const kind = UNSUPPORTED.includes(field) ? 'unsupported' : 'unknown';
      this.warn({ type: `${kind}_field`, message: `The field "${field}" is ${kind} and was ignored.` });
    }
  }

  /** Records work that the run owes. It is queued when the run's window has room. */
  async owe(steps: NewStep[]): Promise<void> {
    if (steps.length > 0) await addSteps(this.tx, this.run.id, steps);
  }
}

async function addCitations<Run extends BaseRun>({ tx, run }: RunChange<Run>, ids: string[]): Promise<void> {
  await tx.$executeRaw`INSERT INTO citations SELECT ${run.id}, id FROM sources WHERE id = ANY(${ids}) ON CONFLICT DO NOTHING`;
}
