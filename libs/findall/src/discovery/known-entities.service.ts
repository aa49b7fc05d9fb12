import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { nameFromUrl } from '#documents';
import { Roster } from '#identity';
import { Database } from '#platform';
import type { RunChange } from '../run/run-change.js';
import type { Run } from '../run/run.js';
import { ownUrl } from './mention.js';

export interface Known {
  /** Null for an entity that the run excludes. */
  candidateId: string | null;
  /** It is known by an address, and not by its name alone. */
  located: boolean;
  /** The run was told of it, and did not find it. */
  given: boolean;
}

/** Who a run has excluded or already found. Cached between steps, and caught up from the rows before each use. */
@Injectable()
export class KnownEntities {
  private readonly runs = new LRUCache<string, { roster: Roster<Known>; seen: bigint; rollback?: AbortSignal }>({
    max: 32,
    ttl: 600_000,
    ttlAutopurge: true,
  });

  constructor(private readonly db: Database) {}

  async of({ id: runId, entityType }: Run, change?: RunChange): Promise<Pick<Roster<Known>, 'find' | 'namesakes'>> {
    const db = change?.tx ?? this.db;
    let entry = this.runs.get(runId);
    if (!entry || entry.rollback?.aborted) {
      entry = { roster: new Roster<Known>(entityType), seen: 0n };
      for (const { name, url } of await db.exclusion.findMany({ where: { runId } })) {
        // A list names an entry after its address when it has no name, and then the address alone must decide.
        const ownName = name === nameFromUrl(url) ? '' : name;
        entry.roster.add({ name: ownName, url: ownUrl(url) }, { candidateId: null, located: true, given: true });
      }
    }
    // A transaction sees the sightings that it has added itself, which must be forgotten if it fails.
    if (change) entry.rollback = change.circumstances.rollback;
    // Sightings are added under the run's lock, so within a run they commit in the order of their ids.
    const sightings = await db.sighting.findMany({ where: { runId, id: { gt: entry.seen } }, orderBy: { id: 'asc' } });
    for (const sighting of sightings) {
      if (sighting.id <= entry.seen) continue;
      entry.seen = sighting.id;
      // A bare name would go on to claim every namesake, so it is filed only for an entity that has nothing better.
      if (sighting.url === null && entry.roster.find(sighting)) continue;
      const { candidateId, url, link, sourceId, own } = sighting;
      entry.roster.add(
        { ...sighting, via: link === null || link === url ? [] : [link], ownSource: own ? sourceId : null },
        { candidateId, located: url !== null, given: sourceId === null },
      );
    }
    this.runs.set(runId, entry);
    return entry.roster;
  }
}
