import { Injectable } from '@nestjs/common';
import { Sources } from '#collections';
import type { WorkContext } from '#contract';
import { type Evidence, Name } from '#evidence';
import { Batcher, Database, type Sighting } from '#platform';
import { type Finding, Researcher, type ResearchRequest, type ResearchResult } from '#research';
import { ownUrl } from '../discovery/mention.js';
import type { KnownCandidate } from '../run/candidates.js';
import type { Run } from '../run/run.js';

interface CandidateRequest extends Pick<ResearchRequest, 'fields' | 'effort' | 'mcpServers'> {
  run: Run;
  candidateId: string;
}

interface Researched extends ResearchResult {
  candidate: KnownCandidate;
  /** The candidate had no address of its own, and now has. */
  located: { name: string; url: string } | null;
}

type HarvestedName = Pick<Sighting, 'name' | 'url' | 'link' | 'sourceId' | 'own'>;
type Sighted = KnownCandidate & { sightings: HarvestedName[]; findings: Finding[] };

const MOST_ALIASES = 4;

/** Answers fields about a candidate from the texts that named it and whatever else the run's sources say of it. */
@Injectable()
export class CandidateResearch {
  private readonly sighted = new Batcher((asked: CandidateRequest[]) => this.read(asked));

  constructor(
    private readonly db: Database,
    private readonly sources: Sources,
    private readonly researcher: Researcher,
  ) {}

  async answer(request: CandidateRequest, context: WorkContext): Promise<Researched> {
    const { run, fields, effort, mcpServers } = request;
    const { sightings, findings, ...candidate } = await this.sighted.add(request);
    const { name, url } = candidate;
    const known = ownUrl(url) ?? sightings.find((sighting) => sighting.url)?.url ?? null;
    const result = await this.researcher.answer(
      {
        fields,
        effort,
        mcpServers,
        scope: run,
        subject: {
          name,
          aliases: aliasesIn(sightings, name),
          url: known,
          entityType: run.entityType,
          objective: run.objective,
        },
        earlier: findings,
        evidence: await this.textsOf(sightings),
        links: sightings.flatMap(({ link }) => (link && link !== known ? link : [])),
        plan: run.plan ?? [],
      },
      context,
    );
    return {
      ...result,
      candidate,
      located: ownUrl(url) === null && result.url !== null ? { name, url: result.url } : null,
    };
  }

  private async read(asked: CandidateRequest[]): Promise<Sighted[]> {
    const rows = await this.db.$queryRaw<Sighted[]>`
      SELECT c.id, name, url, description, fits, findings, array_to_json(ARRAY(
        SELECT json_build_object('name', name, 'url', url, 'link', link, 'sourceId', source_id, 'own', own)
        FROM sightings WHERE candidate_id = c.id ORDER BY own DESC, id LIMIT asked.most
      )) AS sightings
      FROM unnest(${asked.map(({ candidateId }) => candidateId)}::text[], ${asked.map(({ effort }) => effort.documents)}::int[])
        WITH ORDINALITY AS asked (id, most, place)
      JOIN candidates c ON c.id = asked.id ORDER BY place`;
    if (rows.length < asked.length) throw new Error('A step names a candidate that does not exist.');
    return rows;
  }

  private async textsOf(sightings: HarvestedName[]): Promise<Evidence[]> {
    const sources = await this.sources.read(sightings.flatMap(({ sourceId }) => sourceId ?? []));
    return sources.map((source) => ({
      source,
      own: sightings.some(({ sourceId, own }) => own && sourceId === source.id),
    }));
  }
}

function aliasesIn(sightings: HarvestedName[], own: string): string[] {
  const others = new Map(sightings.flatMap(({ name }) => (name === own ? [] : [[new Name(name).key, name] as const])));
  if (others.size > 0) others.delete(new Name(own).key);
  return [...others.values()].filter(Boolean).slice(0, MOST_ALIASES);
}
