import { Injectable } from '@nestjs/common';
import { ProviderError, type WorkContext } from '#contract';
import type { SearchHistory } from '#judges';
import { Database } from '#platform';
import { Judges, TIERS } from '#research';
import { countSteps, type Step } from '#runs';
import type { Run, Settle, StepHandler } from '../run/run.js';
import { failedRound, MAX_ROUNDS, nextSearches, type SearchYield } from '../scheduling/next-searches.js';
import { searchStep } from './visits.js';

const MATCHES_SHOWN = 30;

/** Runs whenever the web has nothing left to read: takes the queries that paid off further, or plans new ones. */
@Injectable()
export class ExploreStep implements StepHandler<'explore'> {
  constructor(
    private readonly db: Database,
    private readonly judges: Judges,
  ) {}

  async perform(_step: Step, run: Run, context: WorkContext): Promise<Settle> {
    const effort = TIERS[run.generator];
    const made = await this.yields(run.id);
    const failure = failedRound(made) ?? (await this.noPageRead(run.id));
    if (failure) throw new ProviderError('service', failure);

    const next = nextSearches(made, effort.barren);
    if (next.kind === 'capped')
      context.warn({
        type: 'search_capped',
        message: `The search stopped after ${MAX_ROUNDS} rounds, while it was still finding matches.`,
      });
    let searches = next.kind === 'deepen' ? next.searches : [];
    if (next.kind === 'plan') {
      const planned = await this.judges
        .for(effort)
        .explore(run, await this.history(run.id, made), effort.queries, context);
      // The objective itself is always worth one search.
      const queries = new Set(planned.length > 0 || next.round > 0 ? planned : [run.objective]);
      for (const { query } of made) queries.delete(query);
      searches = [...queries].map((query) => ({ round: next.round, query, page: 0 }));
    }

    return async (change) => {
      const heldBack = (await countSteps(change.tx, run.id)).some(({ lane }) => lane !== null);
      change.run.longShots = searches.length === 0 && heldBack;
      // If long shots match, there is more to search for after all.
      if (searches.length === 0 && !heldBack) return;
      const rows = await change.tx.search.createManyAndReturn({
        data: searches.map((search) => ({ ...search, runId: run.id })),
      });
      await change.enqueue([...rows.map(searchStep), { kind: 'explore' }]);
    };
  }

  private yields(runId: string): Promise<SearchYield[]> {
    return this.db.$queryRaw<SearchYield[]>`
      SELECT round, query, page, more, s.failure, count(c.id)::int AS candidates,
             (count(*) FILTER (WHERE c.status = 'matched'))::int AS matches
      FROM searches s LEFT JOIN visits v ON v.search_id = s.id LEFT JOIN candidates c ON c.visit_id = v.id
      WHERE s.run_id = ${runId} GROUP BY s.id ORDER BY s.id`;
  }

  /** A machine that cannot reach any page must not report that the web has no matches. */
  private async noPageRead(runId: string): Promise<string | null> {
    if (await this.db.visit.findFirst({ where: { runId, failure: null } })) return null;
    const first = await this.db.visit.findFirst({ where: { runId }, orderBy: { id: 'asc' } });
    return first && `None of the pages that search found could be read. For ${first.url}: ${first.failure ?? ''}`;
  }

  private async history(runId: string, made: SearchYield[]): Promise<SearchHistory> {
    const queries = new Map<string, SearchHistory['queries'][number]>();
    for (const { query, candidates, matches } of made) {
      const sum = queries.get(query);
      queries.set(query, {
        query,
        candidates: candidates + (sum?.candidates ?? 0),
        matches: matches + (sum?.matches ?? 0),
      });
    }
    const matches = await this.db.candidate.findMany({
      where: { runId, status: 'matched' },
      select: { name: true, description: true },
      orderBy: { position: 'desc' },
      take: MATCHES_SHOWN,
    });
    return { queries: [...queries.values()], matches };
  }
}
