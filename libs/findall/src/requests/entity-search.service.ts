import { Injectable } from '@nestjs/common';
import { type Meter, Meters } from '#billing';
import { Collections, CollectionSearch, Sources } from '#collections';
import { allFinished, type EntitySet, OutOfFundsError, ProviderError, WEB } from '#contract';
import { partOf } from '#evidence';
import { Roster } from '#identity';
import { type Brief, RulesJudge } from '#judges';
import { newId } from '#platform';
import { type Browser, byRank, Judges, readPolicy, TIERS, Web } from '#research';
import { Harvester } from '../discovery/harvester.js';
import { isProfileLink, type Mention, publicUrl } from '../discovery/mention.js';
import type { EntitySearchInput } from './inputs.js';

/** Parallel's TypeScript SDK gives up after 60 s and asks again. What has been read by then is the answer. */
const TIMEOUT_MS = 45_000;
const QUERIES = 3;
const PARTS_A_PAGE = 3;
const MOST_HARVESTS = 20;

/** One quick round of discovery with no judging, answered within the request. */
@Injectable()
export class EntitySearch {
  private readonly rules = new RulesJudge();

  constructor(
    private readonly collections: Collections,
    private readonly search: CollectionSearch,
    private readonly sources: Sources,
    private readonly web: Web,
    private readonly judges: Judges,
    private readonly meters: Meters,
  ) {}

  find(workspaceId: string, input: EntitySearchInput): Promise<EntitySet> {
    const signal = AbortSignal.timeout(TIMEOUT_MS);
    return this.meters.forRequest(workspaceId, signal, (meter) => this.gather(workspaceId, input, meter));
  }

  private async gather(workspaceId: string, input: EntitySearchInput, meter: Meter): Promise<EntitySet> {
    const { objective, entity_type: entityType, match_limit: limit = 100 } = input;
    const scope = {
      workspaceId,
      sources: await this.collections.resolve(workspaceId, input.sources),
      policy: readPolicy(input.source_policy),
    };
    const brief = { ...(await this.rules.draft(objective)), entityType };
    const harvester = new Harvester(brief, this.judges.for(TIERS.base), meter);

    const lists: Mention[][] = [];
    try {
      await allFinished([
        this.inCollections(scope, brief, limit, harvester, lists),
        ...(scope.sources.includes(WEB)
          ? [this.onWeb(this.web.browser(scope, meter), brief, harvester, meter, lists)]
          : []),
      ]);
    } catch (error) {
      const cause = meter.signal.aborted
        ? new ProviderError('transient', `The search took over ${TIMEOUT_MS / 1000} s.`)
        : error;
      if (!(cause instanceof ProviderError || cause instanceof OutOfFundsError) || lists.flat().length === 0)
        throw cause;
      meter.warn({ type: 'incomplete', message: `Some sources were not read. ${cause.message}` });
    }
    const entities = ranked(lists, entityType)
      .slice(0, limit)
      .map((found) => ({ name: found.name, url: publicUrl(found), description: found.description ?? '' }));
    return { entity_set_id: newId('entity_set'), entities, usage: meter.bill, warnings: meter.warnings };
  }

  private async inCollections(
    scope: { workspaceId: string; sources: string[] },
    brief: Brief,
    limit: number,
    harvester: Harvester,
    lists: Mention[][],
  ) {
    await this.search.prepare(scope);
    const all = await this.search.leads(scope, await this.rules.plan(brief, TIERS.core.breadth), limit);
    const prose = all.filter(({ part }) => part !== null);
    const leads = all.filter((lead) => !prose.includes(lead, MOST_HARVESTS));
    const texts = await this.sources.read(leads.map(({ sourceId }) => sourceId));
    lists.push(
      (await allFinished(texts.map((text, index) => harvester.inDocument(text, leads[index]?.part ?? null)))).flat(),
    );
  }

  private async onWeb(browser: Browser, brief: Brief, harvester: Harvester, meter: Meter, lists: Mention[][]) {
    const queries = await this.judges.for(TIERS.base).explore(brief, { queries: [], matches: [] }, QUERIES, meter);
    const pages = await allFinished(
      (queries.length > 0 ? queries : [brief.objective]).map((query) => browser.search(query)),
    );
    const results = byRank(pages).slice(0, MOST_HARVESTS);
    await allFinished(
      results.map(async (result) => {
        const list: Mention[] = [];
        lists.push(list);
        const page = (await browser.open(result.url)) ?? (await browser.standIn(result));
        if (!page) return;
        for (const part of [...new Set(page.source.passages.map(partOf))].slice(0, PARTS_A_PAGE))
          list.push(...(await harvester.inPage(page, part)));
      }),
    );
  }
}

/** Reciprocal rank fusion: an entity scores for each list that names it, and more the earlier it stands there. */
function ranked(lists: Mention[][], entityType: string): Mention[] {
  const roster = new Roster<{ found: Mention; score: number }>(entityType);
  const entries = [];
  for (const [place, found] of lists.flatMap((list) => [...list.entries()])) {
    // Links are not followed here, so a profile in a directory is told apart from the entity's site by name alone.
    const identity = isProfileLink(found) ? { name: found.name, url: null } : found;
    let entry = roster.find(identity);
    if (!entry) {
      entries.push((entry = { found, score: 0 }));
      roster.add(identity, entry);
    }
    if (identity.url !== null && (entry.found.url === null || isProfileLink(entry.found))) entry.found = found;
    entry.score += 1 / (60 + place);
  }
  return entries.sort((a, b) => b.score - a.score).map(({ found }) => found);
}
