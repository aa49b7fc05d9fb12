import { Injectable } from '@nestjs/common';
import { CollectionSearch, Sources } from '#collections';
import type { WorkContext } from '#contract';
import { type Effort, Judges } from '#inquiries';
import { Web } from '#pages';
import { Database, type Sighting } from '#platform';
import { type Evidence, type Field, type Finding, research } from '#research';
import { ownUrl } from '../discovery/found.js';
import { type Run, usesWeb } from '../run/run.js';
import { Dossier } from './dossier.js';

export interface Researched {
  findings: Finding[];
  /** The candidate had no address of its own, and now has. */
  located: { name: string; url: string } | null;
  siteOutage: string | null;
  searchOutage: string | null;
}

/** Answers fields about a candidate from the texts that named it and whatever else the run's sources say of it. */
@Injectable()
export class CandidateResearch {
  constructor(
    private readonly db: Database,
    private readonly sources: Sources,
    private readonly collections: CollectionSearch,
    private readonly web: Web,
    private readonly judges: Judges,
  ) {}

  async answer(
    { run, candidateId, fields, effort }: { run: Run; candidateId: string; fields: Field[]; effort: Effort },
    context: WorkContext,
  ): Promise<Researched> {
    const { name, url, sightings } = await this.db.candidate.findUniqueOrThrow({
      where: { id: candidateId },
      select: {
        name: true,
        url: true,
        sightings: { orderBy: [{ own: 'desc' }, { id: 'asc' }], take: effort.documents },
      },
    });
    const entity = { name, url: ownUrl(url) ?? sightings.find((sighting) => sighting.url)?.url ?? null };
    const links = sightings.flatMap(({ link }) => (link && link !== entity.url ? link : []));
    const dossier = usesWeb(run) ? new Dossier(this.web.browser(run, context), entity, links, effort) : null;
    const named = await this.textsOf(sightings);

    const gather = async (words: string, lookFor: string | null) => [
      ...named,
      ...(await this.collections.about(run, entity, words, effort.documents)),
      ...((await dossier?.gather(words, lookFor)) ?? []),
    ];
    const subject = { name, url: entity.url ?? '', entityType: run.entityType };
    const { passageChars, followUps } = effort;
    const findings = await research(
      { subject, fields, plan: run.plan ?? [], gather, passageChars, followUps },
      this.judges.for(effort),
      context,
    );
    return {
      findings,
      located: ownUrl(url) === null && entity.url !== null ? { name, url: entity.url } : null,
      siteOutage: dossier?.siteOutage ?? null,
      searchOutage: dossier?.searchOutage ?? null,
    };
  }

  private async textsOf(sightings: Sighting[]): Promise<Evidence[]> {
    const sources = await this.sources.read(sightings.flatMap(({ sourceId }) => sourceId ?? []));
    return sources.map((source) => ({
      source,
      own: sightings.some(({ sourceId, own }) => own && sourceId === source.id),
    }));
  }
}
