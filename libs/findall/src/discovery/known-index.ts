import pLimit from 'p-limit';
import { nameFromUrl } from '#documents';
import { type Identity, Roster } from '#identity';
import { Database, type Transaction } from '#platform';
import type { Run, RunChange } from '../run/run.js';
import { ownUrl } from './mention.js';

export interface Known {
  /** Null for an entity that the run excludes. */
  candidateId: string | null;
  /** It is known by an address, and not by its name alone. */
  located: boolean;
  /** The run was told of it, and did not find it. */
  given: boolean;
}

/** Mentions are added under the run's lock, so within a run they commit in the order of their ids. */
interface Layer {
  roster: Roster<Known>;
  /** The id of the last mention in it. */
  seen: bigint;
}

/** Indexing so many holds the event loop for a few hundredths of a second. */
const PAGE = 1_000;

/**
 * Who one run has excluded or already found. It holds only what has been committed, and is filled outside any
 * transaction. A transaction adds the few mentions that came since in a layer of its own, which ends with it.
 */
export class KnownIndex {
  private readonly committed: Layer;
  private readonly layers = new WeakMap<RunChange, Layer>();
  private readonly inTurn = pLimit(1);
  /** How many exclusions have been read, or null once all have. */
  private excluded: number | null = 0;

  constructor(private readonly run: Pick<Run, 'id' | 'entityType'>) {
    this.committed = { roster: new Roster(run.entityType), seen: 0n };
  }

  find(entity: Identity): Known | undefined {
    return this.committed.roster.find(entity);
  }

  namesakes(name: string): { url: string; value: Known }[] {
    return this.committed.roster.namesakes(name);
  }

  catchUp(db: Database): Promise<void> {
    return this.inTurn(async () => {
      await this.readExclusions(db);
      await this.readMentions(db, this.committed, this);
    });
  }

  async within(change: RunChange): Promise<Pick<KnownIndex, 'find'>> {
    const layer = this.layers.get(change) ?? {
      roster: new Roster<Known>(this.run.entityType),
      seen: this.committed.seen,
    };
    this.layers.set(change, layer);
    const both = {
      find: (entity: Identity) => {
        const [old, recent] = [this.find(entity), layer.roster.find(entity)];
        // A candidate that was a bare name may since have got its address.
        return !old || old.candidateId === recent?.candidateId ? recent : old;
      },
    };
    await this.readMentions(change.tx, layer, both);
    return both;
  }

  private async readExclusions(db: Database): Promise<void> {
    while (this.excluded !== null) {
      const position = { gte: this.excluded, lt: this.excluded + PAGE };
      const rows = await db.exclusion.findMany({
        where: { runId: this.run.id, position },
        orderBy: { position: 'asc' },
      });
      for (const { name, url } of rows) {
        // A list names an entry after its address when it has no name, and then the address alone must decide.
        const entity = { name: name === nameFromUrl(url) ? '' : name, url: ownUrl(url) };
        this.committed.roster.add(entity, { candidateId: null, located: true, given: true });
      }
      this.excluded = rows.length < PAGE ? null : position.lt;
    }
  }

  private async readMentions(db: Transaction, layer: Layer, known: Pick<KnownIndex, 'find'>): Promise<void> {
    for (let isLast = false; !isLast;) {
      const rows = await db.mention.findMany({
        where: { runId: this.run.id, id: { gt: layer.seen } },
        select: {
          id: true,
          candidateId: true,
          name: true,
          url: true,
          link: true,
          linked: true,
          sourceId: true,
          own: true,
        },
        orderBy: { id: 'asc' },
        take: PAGE,
      });
      for (const { id, candidateId, name, url, link, linked, sourceId, own } of rows) {
        layer.seen = id;
        // A bare name would go on to claim every namesake, so it is filed only for an entity that has nothing better.
        if (candidateId === null || (url === null && known.find({ name, url, linked }))) continue;
        layer.roster.add(
          { name, url, linked, via: link === null || link === url ? [] : [link], ownSource: own ? sourceId : null },
          { candidateId, located: url !== null, given: sourceId === null },
        );
      }
      isLast = rows.length < PAGE;
    }
  }
}
