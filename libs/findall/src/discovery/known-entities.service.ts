import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { Database } from '#platform';
import type { Run } from '../run/run.js';
import { KnownIndex } from './known-index.js';

/** Keeps runs' indexes between their steps. */
@Injectable()
export class KnownEntities {
  private readonly runs = new LRUCache<string, KnownIndex>({
    max: 32,
    ttl: 600_000,
    ttlAutopurge: true,
    updateAgeOnGet: true,
  });

  constructor(private readonly db: Database) {}

  /** Up to date. A step asks for it last thing before it settles, so that its transaction has little to add. */
  async of({ id, entityType }: Run): Promise<KnownIndex> {
    const index = this.runs.get(id) ?? new KnownIndex({ id, entityType });
    this.runs.set(id, index);
    await index.catchUp(this.db);
    return index;
  }
}
