import { Injectable } from '@nestjs/common';
import { Sources } from '#collections';
import type { WorkContext } from '#contract';
import { type Evidence, Name } from '#evidence';
import { Batcher, type CandidateRow, Database, type MentionRow } from '#platform';
import { type Finding, Researcher, type ResearchRequest, type ResearchResult } from '#research';
import { ownUrl } from '../discovery/mention.js';
import type { Run } from '../run/run.js';
import type { KnownCandidate } from './candidates.js';
import { withFindings } from './findings.js';

interface CandidateRequest extends Pick<ResearchRequest, 'fields' | 'effort' | 'mcpServers'> {
  run: Run;
  candidateId: string;
}

interface Researched extends ResearchResult {
  candidate: KnownCandidate;
  /** The candidate had no address of its own, and now has. */
  located: { name: string; url: string } | null;
}

type Naming = Pick<MentionRow, 'name' | 'url' | 'link' | 'sourceId' | 'own'>;
type Row = KnownCandidate & Pick<CandidateRow, 'status' | 'held'> & { mentions: Naming[] };

const MOST_ALIASES = 4;

/** Answers the fields that a candidate lacks, from the texts that named it and whatever else the run's sources say of it. */
@Injectable()
export class CandidateResearch {
  private readonly candidates = new Batcher((asked: CandidateRequest[]) => this.read(asked));

  constructor(
    private readonly db: Database,
    private readonly sources: Sources,
    private readonly researcher: Researcher,
  ) {}

  async answer(request: CandidateRequest, context: WorkContext): Promise<Researched> {
    const { run, fields, effort, mcpServers } = request;
    const { mentions, findings, ...candidate } = await this.candidates.add(request);
    const { name, url } = candidate;
    const known = ownUrl(url) ?? mentions.find((mention) => mention.url)?.url ?? null;
    const result = await this.researcher.answer(
      {
        fields: fields.filter(({ name }) => !findings.some(({ field }) => field === name)),
        effort,
        mcpServers,
        scope: run,
        subject: {
          name,
          aliases: aliasesIn(mentions, name),
          url: known,
          entityType: run.entityType,
          objective: run.objective,
        },
        earlier: findings,
        evidence: await this.textsOf(mentions),
        links: mentions.flatMap(({ link }) => (link && link !== known ? link : [])),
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

  private async read(asked: CandidateRequest[]): Promise<(Row & { findings: Finding[] })[]> {
    const rows = await this.db.$queryRaw<Row[]>`
      SELECT c.id, name, url, description, fits, is_recheck AS "isRecheck", status, held, array_to_json(ARRAY(
        SELECT json_build_object('name', name, 'url', url, 'link', link, 'sourceId', source_id, 'own', own)
        FROM mentions WHERE candidate_id = c.id ORDER BY own DESC, id LIMIT asked.most
      )) AS mentions
      FROM unnest(${asked.map(({ candidateId }) => candidateId)}::text[], ${asked.map(({ effort }) => effort.documents)}::int[])
        WITH ORDINALITY AS asked (id, most, place)
      JOIN candidates c ON c.id = asked.id ORDER BY place`;
    if (rows.length < asked.length) throw new Error('A step names a candidate that does not exist.');
    return withFindings(this.db, rows);
  }

  private async textsOf(mentions: Naming[]): Promise<Evidence[]> {
    const sources = await this.sources.read(mentions.flatMap(({ sourceId }) => sourceId ?? []));
    return sources.map((source) => ({
      source,
      own: mentions.some(({ sourceId, own }) => own && sourceId === source.id),
    }));
  }
}

function aliasesIn(mentions: Naming[], own: string): string[] {
  const others = new Map(mentions.flatMap(({ name }) => (name === own ? [] : [[new Name(name).key, name] as const])));
  if (others.size > 0) others.delete(new Name(own).key);
  return [...others.values()].filter(Boolean).slice(0, MOST_ALIASES);
}
