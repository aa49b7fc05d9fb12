import { Injectable } from '@nestjs/common';
import { partOf, Sources } from '#collections';
import { clip, ProviderError, type WorkContext } from '#contract';
import { Database, type Lead } from '#platform';
import { EntityIndex, harvest, Name, type SourceText } from '#research';
import { Judges } from '../judges.service.js';
import { addCandidates, type NewCandidate } from '../run/candidates.js';
import { roomForCandidates } from '../run/progress.js';
import type { Run } from '../run/run.js';
import { TIERS } from '../run/tiers.js';
import { identityOf, KnownEntities, mentionUrl } from './known-entities.service.js';
import type { Settle, Step, StepHandler } from './step.js';

const HARVESTS_AT_ONCE = 4;
const DESCRIPTION_CHARS = 300;

/** Reads the next leads, and adds the entities in them that are neither excluded nor known already. */
@Injectable()
export class DiscoverStep implements StepHandler {
  constructor(
    private readonly db: Database,
    private readonly sources: Sources,
    private readonly known: KnownEntities,
    private readonly judges: Judges,
  ) {}

  async perform(_step: Step, run: Run, context: WorkContext): Promise<Settle> {
    const room = Math.max(1, roomForCandidates(run));
    const { leads, more } = await this.nextLeads(run, room);
    const texts = await this.sources.read(leads.map(({ sourceId }) => sourceId));
    // Every call is awaited even if one fails, so that all of them are on the bill.
    const results = await Promise.allSettled(
      texts.map((text, index) => this.entitiesIn(text, leads[index]?.part ?? null, run, context)),
    );
    const named = results.flatMap((result) => {
      if (result.status === 'rejected') throw result.reason;
      return result.value;
    });

    const known = await this.known.of(run);
    const batch = new EntityIndex<true>();
    const fresh = named.filter((candidate) => {
      const identity = identityOf(candidate);
      if (known.find(identity) ?? batch.find(identity)) return false;
      batch.add(identity, true);
      return true;
    });
    const fruitless = leads.filter(
      ({ part, sourceId }) => part !== null && !fresh.some((found) => found.sourceId === sourceId),
    );

    return async (change) => {
      change.run.leadsRead += leads.length;
      change.run.leadsLeft = more;
      // Harvesting costs a call, so prose that names no one new counts against the run's patience.
      change.run.misses += fruitless.length;
      await addCandidates(change, run.generator === 'preview' ? fresh.slice(0, room) : fresh);
      if (more) await change.owe([{ kind: 'discover' }]);
    };
  }

  /** As many leads as there is room for, ending early at the last one that this step can harvest. */
  private async nextLeads(run: Run, room: number): Promise<{ leads: Lead[]; more: boolean }> {
    const ahead = await this.db.lead.findMany({
      where: { runId: run.id, position: { gte: run.leadsRead } },
      orderBy: { position: 'asc' },
      take: room + 1,
    });
    const tooMany = ahead.filter(({ part }) => part !== null)[HARVESTS_AT_ONCE];
    const leads = ahead.slice(0, tooMany ? ahead.indexOf(tooMany) : room);
    return { leads, more: leads.length < ahead.length };
  }

  private async entitiesIn(
    source: SourceText,
    part: number | null,
    run: Run,
    context: WorkContext,
  ): Promise<NewCandidate[]> {
    const { id: sourceId, title } = source;
    if (part === null)
      return [{ name: title, url: source.url, description: describe(source), sourceId, ownSource: true }];

    const passages = source.passages.filter((passage) => partOf(passage) === part);
    try {
      const mentions = await harvest(run, { title, passages }, this.judges.for(TIERS[run.generator]), context);
      return mentions.map(({ name, url, description }) => {
        const ownSource = new Name(name).key === new Name(title).key;
        const home = ownSource && source.url.startsWith('http') ? source.url : mentionUrl(source.url, name);
        return { name, url: url ?? home, description, sourceId, ownSource };
      });
    } catch (error) {
      if (!(error instanceof ProviderError) || error.reach !== 'request') throw error;
      context.warn({
        type: 'unread_text',
        message: `Part of "${clip(title, 100)}" could not be read: ${error.message}`,
      });
      return [];
    }
  }
}

/** A record's first real sentence or, failing that, its first fields. */
function describe({ passages }: SourceText): string | null {
  const opening = passages.slice(0, 5).map(({ text }) => text);
  const text = opening.find((passage) => passage.length >= 80) ?? opening.join('; ');
  if (text.length <= DESCRIPTION_CHARS) return text || null;
  return `${clip(text, DESCRIPTION_CHARS).replace(/\s\S{0,30}$/, '')}…`;
}
