// What a trial saw, which is all that the checks know. Times are milliseconds since 1970.

export const BRIEF_FAULTS = [
  'worker frozen',
  'worker killed',
  'API killed',
  'Redis flushed',
  'Redis restarted',
  'Postgres restarted',
  'Postgres killed',
  'model gives 429',
  'model gives 500',
  'model hangs',
  'receiver fails',
  'receiver stalls',
] as const;
export const LONG_OUTAGES = ['long search outage', 'long model outage'] as const;
export const FAULT_KINDS = [...BRIEF_FAULTS, ...LONG_OUTAGES];
export type FaultKind = (typeof FAULT_KINDS)[number];

export interface Span {
  start: number;
  end: number;
}

/** It ends when its target is back. */
export interface Fault extends Span {
  kind: FaultKind;
  target: string;
  /** What the target had in hand when the fault began, or was asked for while it lasted. */
  inFlight: number;
}

/** A model call that was answered, and so paid for. */
export interface Call extends Span {
  /** The tag of the run that it was made for, or `PROBE`. */
  tag: string;
  /** A digest of the request. Two calls with the same one did the same work. */
  work: string;
  worker: string;
}

/** Muster asks a fixed question to learn whether the model is up. It is billed to a run, but does not name it. */
export const PROBE = 'probe';

/** A search that was answered. Only those for lists have a tag, and a run's first search is always one of them. */
export interface Search extends Span {
  tag: string;
}

export type Provider = 'model' | 'search';

/** An end that the run's user did not leave it at. */
export interface Stop {
  end: string;
  at: number;
  error: string | null;
  /** The one that the error names. */
  provider: Provider | null;
}

/** A heartbeat that showed `waiting`. */
export interface Wait {
  at: number;
  provider: Provider | null;
}

export interface Frame {
  id: string;
  json: string;
}

export type Counts = Record<string, number>;

export interface RunRecord {
  id: string;
  tag: string;
  shape: string;
  /** Null if it had not ended when time ran out. */
  outcome: Outcome | null;
  stops: Stop[];
  waits: Wait[];
  /** As the run states them, and as counted from the rows. */
  counters: Counts;
  rows: Counts;
  billedCalls: number;
  log: Frame[];
  /** What each subscriber saw, heartbeats aside. */
  subscribers: Frame[][];
  receiver: string;
  /** The events in the log that the run's webhook asked for. No two may tell the same `news`. */
  announcements: { key: string; news: string; at: number }[];
}

export interface Outcome {
  /** How it ended, after any ends for lack of funds. */
  end: string;
  /** Each match with its values, or a task's answer. */
  matches: string[];
}

/** A delivery that its receiver accepted. */
export interface Arrival {
  receiver: string;
  key: string;
  at: number;
}

export interface TrialRecord {
  /** By shape, what a run gave before the first fault. */
  undisturbed: Record<string, Outcome>;
  runs: RunRecord[];
  /** Runs in the database that no create was answered with. */
  orphans: string[];
  faults: Fault[];
  calls: Call[];
  searches: Search[];
  arrivals: Arrival[];
  /** What should not happen whatever the fault: a 500, a logged error, or a process that ends by itself. */
  mishaps: string[];
  resumes: number;
}

export const STEADY_RECEIVER = 'steady receiver';
export const DEAD_RECEIVER = 'dead receiver';

export function isLongOutage({ kind }: { kind: FaultKind }): boolean {
  return LONG_OUTAGES.some((long) => long === kind);
}

export function overlap(one: Span, other: Span): boolean {
  return one.start <= other.end && other.start <= one.end;
}

export function groupBy<T>(items: T[], keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}
