import { isTerminal, type Provider, type RunStatus, type TerminationReason } from '#contract';

/** The model or search has been failing for this run. Times are in milliseconds. */
export interface Outage {
  provider: Provider['kind'];
  reason: string;
  since: number;
  nextTry: number;
  /** Since when every failure has been one that needs the operator, such as a refused key. */
  refusingSince?: number;
}

export interface Lifecycle {
  status: RunStatus;
  /** Why the run ended or, while it is active, why it is being halted. */
  terminationReason: TerminationReason | null;
  error: string | null;
  /** When it times out. Null unless it is at work. */
  deadline: Date | null;
  outage: Outage | null;
}

export type Transition =
  /** A new run, or one whose user has confirmed it. */
  | { kind: 'queue' }
  | { kind: 'start' }
  | { kind: 'await_user' }
  /** Abandons all work. The run ends once the steps under way have let go. */
  | { kind: 'halt'; reason: TerminationReason; error?: string }
  | { kind: 'end'; status: EndStatus; reason: TerminationReason | null; error?: string | null }
  | { kind: 'reopen' }
  | {
      kind: 'provider_failed';
      provider: Provider['kind'];
      reason: string;
      needsOperator: boolean;
      at: number;
      nextTry: number;
    }
  | { kind: 'provider_answered'; provider: Provider['kind']; at: number };

export type EndStatus = 'completed' | 'failed' | 'cancelled';

/** A run that waits for its user is active, but not at work: it takes no place in a quota, and cannot time out. */
export const AT_WORK: RunStatus[] = ['queued', 'running', 'cancelling'];

type State = Pick<Lifecycle, 'status' | 'terminationReason'>;

export function isAtWork({ status }: Pick<State, 'status'>): boolean {
  return AT_WORK.includes(status);
}

export function hasEnded({ status }: Pick<State, 'status'>): boolean {
  return isTerminal(status);
}

export function isHalting(run: State): boolean {
  return run.terminationReason !== null && !hasEnded(run);
}

/** An aborted call is billed all the same, so a run that is out of funds waits for its answers. */
export function abortsCalls(run: State): boolean {
  return isHalting(run) && run.terminationReason !== 'insufficient_funds';
}

/** What changes in the state. A transition that does not apply changes nothing, so the first cause of a halt stands. */
export function transition(run: Lifecycle, move: Transition, deadline: Date): Partial<Lifecycle> {
  if (move.kind === 'reopen')
    return hasEnded(run) ? { status: 'running', terminationReason: null, error: null, deadline } : {};
  if (hasEnded(run)) return {};
  if (move.kind === 'end') {
    const { status, reason, error = null } = move;
    return { status, terminationReason: reason, error, deadline: null, outage: null };
  }
  if (isHalting(run)) return {};

  const { status, outage } = run;
  switch (move.kind) {
    case 'queue':
      return { status: 'queued', deadline: run.deadline ?? deadline };
    case 'start':
      return status === 'queued' ? { status: 'running' } : {};
    case 'await_user':
      return { status: 'action_required', deadline: null, outage: null };
    case 'halt': {
      const { reason, error = null } = move;
      const cancelling = reason === 'user_cancelled' && { status: 'cancelling' as const, outage: null };
      return { terminationReason: reason, error, ...cancelling };
    }
    case 'provider_failed': {
      if (!isAtWork(run)) return {};
      const { provider, reason, at } = move;
      // Each step has its own next try, and the run shows the soonest.
      const nextTry = outage && outage.nextTry > at ? Math.min(outage.nextTry, move.nextTry) : move.nextTry;
      const refusingSince = move.needsOperator ? (outage?.refusingSince ?? at) : undefined;
      return { outage: { provider, reason, since: outage?.since ?? at, nextTry, refusingSince } };
    }
    case 'provider_answered':
      return outage?.provider === move.provider && move.at >= outage.since ? { outage: null } : {};
  }
}
