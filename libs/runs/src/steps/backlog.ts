import type { StepKind } from '#platform';

/** Steps of one run that are alike. `open` ones are queued or under way. */
export interface StepGroup {
  kind: StepKind;
  /** Sets apart steps of one kind that are more and less promising. */
  fits: number | null;
  waiting: number;
  open: number;
}

/** Everything that a run owes. */
export type Backlog = StepGroup[];

export type Release = Pick<StepGroup, 'kind' | 'fits'> & { count: number };

export function ofKind(backlog: Backlog, ...kinds: StepKind[]): Backlog {
  return backlog.filter(({ kind }) => kinds.includes(kind));
}

export function owedIn(backlog: Backlog): number {
  return backlog.reduce((sum, { waiting, open }) => sum + waiting + open, 0);
}

/** What to release, going through the groups in order, for `wanted` of their steps to be open. */
export function topUp(groups: Backlog, wanted: number): Release[] {
  let room = groups.reduce((left, { open }) => left - open, wanted);
  return groups.flatMap(({ kind, fits, waiting }) => {
    const count = Math.min(waiting, room);
    room -= count;
    return count > 0 ? { kind, fits, count } : [];
  });
}
