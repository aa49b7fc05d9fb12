import { Injectable } from '@nestjs/common';
import { Sources } from '#collections';
import type { WorkContext } from '#contract';
import { Researcher, type ResearchRequest, type ResearchResult } from '#inquiries';
import { Database, type Sighting } from '#platform';
import type { Evidence } from '#research';
import { ownUrl } from '../discovery/found.js';
import type { Run } from '../run/run.js';

interface CandidateRequest extends Pick<ResearchRequest, 'fields' | 'effort' | 'mcpServers'> {
  run: Run;
  candidateId: string;
}

interface Researched extends ResearchResult {
  /** The candidate had no address of its own, and now has. */
  located: { name: string; url: string } | null;
}

/** Answers fields about a candidate from the texts that named it and whatever else the run's sources say of it. */
@Injectable()
export class CandidateResearch {
  constructor(
    private readonly db: Database,
    private readonly sources: Sources,
    private readonly researcher: Researcher,
  ) {}

  async answer({ run, candidateId, ...request }: CandidateRequest, context: WorkContext): Promise<Researched> {
    const { name, url, sightings } = await this.db.candidate.findUniqueOrThrow({
      where: { id: candidateId },
      select: {
        name: true,
        url: true,
        sightings: { orderBy: [{ own: 'desc' }, { id: 'asc' }], take: request.effort.documents },
      },
    });
    const known = ownUrl(url) ?? sightings.find((sighting) => sighting.url)?.url ?? null;
    const result = await this.researcher.answer(
      {
        ...request,
        scope: run,
        subject: { name, url: known, entityType: run.entityType },
        evidence: await this.textsOf(sightings),
        links: sightings.flatMap(({ link }) => (link && link !== known ? link : [])),
        plan: run.plan ?? [],
      },
      context,
    );
    return { ...result, located: ownUrl(url) === null && result.url !== null ? { name, url: result.url } : null };
  }

  private async textsOf(sightings: Sighting[]): Promise<Evidence[]> {
    const sources = await this.sources.read(sightings.flatMap(({ sourceId }) => sourceId ?? []));
    return sources.map((source) => ({
      source,
      own: sightings.some(({ sourceId, own }) => own && sourceId === source.id),
    }));
  }
}
