import { Injectable } from '@nestjs/common';
import { pageOf, type PageRequest, type RunPage, type RunStatus } from '#contract';
import { Database, type Prisma } from '#platform';
import { FindAllStore } from '../run/findall-store.service.js';
import { NEWEST_FIRST, olderThan, placeCursor } from './newest-first.js';
import { presentRun } from './wire.js';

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

  async page(workspaceId: string, { statuses, metadata }: RunFilter, { cursor, limit }: PageRequest): Promise<RunPage> {
    const found = await this.db.run.findMany({
      where: {
        workspaceId,
        kind: 'findall',
        status: statuses && { in: statuses },
        AND: [...metadata.map(hasMetadata), olderThan(cursor, (id) => this.store.owns(id))],
      },
      select: { id: true, createdAt: true },
      orderBy: NEWEST_FIRST,
      take: limit + 1,
    });
    const { rows, next_cursor } = pageOf(found, limit, placeCursor);
    const whole = await Promise.all(rows.map(({ id }) => this.store.load(id)));
    const runs = whole.flatMap((run) => (run ? { ...presentRun(run), objective: run.objective } : []));
    return { runs, next_cursor };
  }
}

/** A query string has only text, so `7` finds the number as well as the string. */
function hasMetadata([key, text]: [string, string]): Prisma.RunWhereInput {
  const values: (string | number | boolean)[] = [text];
  if (Number.isFinite(Number(text)) && String(Number(text)) === text) values.push(Number(text));
  if (text === 'true' || text === 'false') values.push(text === 'true');
  return { OR: values.map((equals) => ({ metadata: { path: [key], equals } })) };
}
