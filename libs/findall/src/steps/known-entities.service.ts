import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import type { EntityRef } from '#contract';
import { Database } from '#platform';
import { EntityIndex } from '#research';
import type { Run } from '../run/run.js';

const TEXT_FRAGMENT = '#:~:text=';

/** The URL of an entity that has none of its own: the place where a document names it. */
export function mentionUrl(sourceUrl: string, name: string): string {
  return sourceUrl.replace(/#.*/s, '') + TEXT_FRAGMENT + encodeURIComponent(name);
}

/** Where an entity is mentioned says nothing about which entity it is. */
export function identityOf({ name, url }: EntityRef): { name: string; url: string | null } {
  return { name, url: url.includes(TEXT_FRAGMENT) ? null : url };
}

/** Who a run has excluded or already found. Cached between steps, and caught up from the rows before each use. */
@Injectable()
export class KnownEntities {
  private readonly runs = new LRUCache<string, { index: EntityIndex<true>; candidates: number }>({
    max: 32,
    ttl: 600_000,
    ttlAutopurge: true,
  });

  constructor(private readonly db: Database) {}

  async of({ id: runId }: Run): Promise<Pick<EntityIndex<true>, 'find'>> {
    const select = { name: true, url: true };
    const cached = this.runs.get(runId);
    const { index = new EntityIndex<true>(), candidates: seen = 0 } = cached ?? {};
    const excluded = cached ? [] : await this.db.exclusion.findMany({ where: { runId }, select });
    const found = await this.db.candidate.findMany({ where: { runId, position: { gte: seen } }, select });
    for (const entity of [...excluded, ...found]) index.add(identityOf(entity), true);
    this.runs.set(runId, { index, candidates: seen + found.length });
    return index;
  }
}
