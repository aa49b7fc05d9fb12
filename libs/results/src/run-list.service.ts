import { Injectable } from '@nestjs/common';
import type { RunStatus } from '#contract';
import { FindAllStore, presentRun } from '#findall';
import { Database, type Prisma } from '#platform';
import { type PageRequest, type RunPage, unknownCursor } from './wire.js';

interface RunFilter {
  statuses?: RunStatus[];
  /** Keys and values, all of which a run must have. */
  metadata: [string, string][];
}

@Injectable()
export class RunList {
  constructor(
    private readonly db: Database,
    private readonly store: FindAllStore,
  ) {}

  /** Newest first. The cursor holds a place rather than naming a run, so it outlives that run's deletion. */
  async page(workspaceId: string, { statuses, metadata }: RunFilter, { cursor, limit }: PageRequest): Promise<RunPage> {
    const rows = await this.db.run.findMany({
      where: {
        workspaceId,
        id: { startsWith: this.store.kind.prefix },
        status: statuses && { in: statuses },
        AND: [...metadata.map(hasMetadata), cursor === undefined ? {} : this.olderThan(cursor)],
      },
      orderBy: [{ createdAt: 'desc' }, { id: 'desc' }],
      take: limit + 1,
    });
    const last = rows.length > limit ? rows[limit - 1] : undefined;
    return {
      runs: rows.slice(0, limit).map((row) => ({ ...presentRun(this.store.toRun(row)), objective: row.objective })),
      next_cursor: last ? `${last.createdAt.getTime()}-${last.id}` : null,
    };
  }

  private olderThan(cursor: string): Prisma.RunWhereInput {
    const [, time, id = ''] = /^(\d{1,13})-(.*)$/.exec(cursor) ?? [];
    if (!this.store.owns(id)) throw unknownCursor();
    const createdAt = new Date(Number(time));
    return { createdAt: { lte: createdAt }, OR: [{ createdAt: { lt: createdAt } }, { id: { lt: id } }] };
  }
}

/** A query string has only text, so `7` finds the number as well as the string. */
function hasMetadata([key, text]: [string, string]): Prisma.RunWhereInput {
  const values: (string | number | boolean)[] = [text];
  if (Number.isFinite(Number(text)) && String(Number(text)) === text) values.push(Number(text));
  if (text === 'true' || text === 'false') values.push(text === 'true');
  return { OR: values.map((equals) => ({ metadata: { path: [key], equals } })) };
}
