import { unknownCursor } from '#contract';

/** Holds a place rather than naming a row, so it outlives that row's deletion. */
export function placeCursor({ createdAt, id }: { createdAt: Date; id: string }): string {
  return `${createdAt.getTime()}-${id}`;
}

export const NEWEST_FIRST = [{ createdAt: 'desc' as const }, { id: 'desc' as const }];

/** The filter for the rows that follow a `placeCursor`. */
export function olderThan(cursor: string | undefined, isOwnId: (id: string) => boolean) {
  if (cursor === undefined) return {};
  const [, time, id = ''] = /^(\d{1,13})-(.*)$/.exec(cursor) ?? [];
  if (!isOwnId(id)) throw unknownCursor();
  const createdAt = new Date(Number(time));
  return { createdAt: { lte: createdAt }, OR: [{ createdAt: { lt: createdAt } }, { id: { lt: id } }] };
}
