import { Injectable } from '@nestjs/common';
import { CollectionSearch } from '#collections';
import { LIMITS } from '#contract';
import type { Repeat } from '#findall';
import { Database } from '#platform';
import type { Monitor } from './monitor.js';
import { readPool, type Remembered } from './pool.js';

const DAY_MS = 86_400_000;

/** Decides, for each entity that a monitor remembers, whether its next run skips it, rechecks it or may meet it anew. */
@Injectable()
export class RoundPlanner {
  constructor(
    private readonly db: Database,
    private readonly search: CollectionSearch,
  ) {}

  async of(monitor: Monitor): Promise<Pick<Repeat, 'exclusions' | 'rechecks' | 'list' | 'extraPatience'>> {
    const pool = await readPool(this.db, monitor.id);
    const stale = await this.stale(
      monitor,
      pool.filter(({ standing }) => standing === 'unmatched' || standing === 'lapsed'),
    );
    const isDue = (entity: Remembered) =>
      entity.standing === 'matched'
        ? monitor.recheck || entity.judgedAt === null
        : monitor.recheck && entity.standing === 'lapsed' && stale.has(entity);
    // The longest unchecked come first, so that what one run has no room or money for leads the next.
    const returning = pool.filter(isDue).sort(byAge).slice(0, LIMITS.monitorRechecks);
    const rows = await this.db.entity.findMany({ where: { id: { in: returning.map(({ id }) => id) } } });
    const records = new Map(rows.map(({ id, record }) => [id, record]));
    return {
      rechecks: returning.map(({ id, name, url, aliases }) => ({
        description: null,
        ...records.get(id),
        name,
        url,
        aliases,
      })),
      exclusions: pool
        .filter((entity) => !stale.has(entity) && !records.has(entity.id))
        .flatMap(({ aliases }) => aliases),
      extraPatience: stale.size + returning.length,
      list: monitor.template.listed ? [...stale].filter(({ id }) => !records.has(id)).sort(byAge) : [],
    };
  }

  /** Evidence is stale when it is old, or when the monitor's collections have something new on the entity. */
  private async stale(
    { workspaceId, template, staleAfterDays }: Monitor,
    entities: Remembered[],
  ): Promise<Set<Remembered>> {
    const oldest = Date.now() - staleAfterDays * DAY_MS;
    const recent = entities.flatMap((entity) =>
      entity.judgedAt && entity.judgedAt.getTime() > oldest
        ? { entity, name: entity.name, since: entity.judgedAt }
        : [],
    );
    const updated = new Set(await this.search.withNews({ workspaceId, sources: template.sources }, recent));
    const fresh = new Set(recent.filter((one) => !updated.has(one)).map(({ entity }) => entity));
    return new Set(entities.filter((entity) => !fresh.has(entity)));
  }
}

function byAge(a: Remembered, b: Remembered): number {
  return Number(a.judgedAt) - Number(b.judgedAt);
}
