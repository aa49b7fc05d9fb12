import type { StepKind } from './catalogue.js';

/** Steps of one run that are alike. `open` ones are queued or under way. */
export interface StepGroup {
  kind: StepKind;
  /** Sets apart steps of one kind that are more and less promising. */
  lane: number | null;
  waiting: number;
  open: number;
}

/** Every step that a run has. */
export type Backlog = StepGroup[];

export type Release = Pick<StepGroup, 'kind' | 'lane'> & { count: number };

export function ofKind(backlog: Backlog, ...kinds: StepKind[]): Backlog {
  return backlog.filter(({ kind }) => kinds.includes(kind));
}

export function stepsIn(backlog: Backlog): number {
  return backlog.reduce((sum, { waiting, open }) => sum + waiting + open, 0);
}

/** What to release, going through the groups in order, for `wanted` of their steps to be open. */
export function topUp(groups: Backlog, wanted: number): Release[] {
  let room = groups.reduce((left, { open }) => left - open, wanted);
  return groups.flatMap(({ kind, lane, waiting }) => {
    const count = Math.min(waiting, room);
    room -= count;
    return count > 0 ? { kind, lane, count } : [];
  });
}
