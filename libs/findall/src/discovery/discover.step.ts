import { Injectable } from '@nestjs/common';
import { Sources } from '#collections';
import { allFinished, type WorkContext } from '#contract';
import { Database, Fleet, type Lead } from '#platform';
import { Judges, TIERS } from '#research';
import type { Step } from '#runs';
import type { Run, Settle, StepHandler } from '../run/run.js';
import { roomForCandidates } from '../scheduling/next-move.js';
import { admit } from './admission.js';
import { Harvester } from './harvester.js';
import { KnownEntities } from './known-entities.service.js';

const HARVESTS_AT_ONCE = 4;

/** Reads the next leads in the run's collections, and adds the entities in them that are new. */
@Injectable()
export class DiscoverStep implements StepHandler<'discover'> {
  constructor(
    private readonly db: Database,
    private readonly sources: Sources,
    private readonly known: KnownEntities,
    private readonly judges: Judges,
    private readonly fleet: Fleet,
  ) {}

  async perform(_step: Step, run: Run, context: WorkContext): Promise<Settle> {
    const room = Math.max(1, roomForCandidates({ ...run, slots: this.fleet.slots }));
    const { leads, more } = await this.nextLeads(run, room);
    const texts = await this.sources.read(leads.map(({ sourceId }) => sourceId));
    const harvester = new Harvester(run, this.judges.toHarvest(TIERS[run.generator]), context);
    const found = await allFinished(texts.map((text, index) => harvester.inDocument(text, leads[index]?.part ?? null)));

    const known = await this.known.of(run);
    return async (change) => {
      const fresh = await admit(change, known, found.flat(), run.generator === 'preview' ? room : Infinity);
      change.run.leadsRead += leads.length;
      // Harvesting costs a call, so prose that names no one new counts against the run's patience. Prose about those
      // whom the run was told of does not, or a repeat would give up before it got past what the first run found.
      change.run.misses += leads.filter(
        ({ part }, index) =>
          part !== null && !found[index]?.some((entity) => fresh.includes(entity) || known.find(entity)?.given),
      ).length;
      if (more) await change.enqueue([{ kind: 'discover' }]);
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
}
