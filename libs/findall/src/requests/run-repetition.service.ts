import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Collections } from '#collections';
import type { Candidate, EntityRef, MatchCondition, Metadata } from '#contract';
import { Settings, type Transaction } from '#platform';
import { Judges, TIERS } from '#research';
import { type IdempotencyKey, readCap } from '#runs';
import { presentCondition, setConditions } from '../conditions/conditions.js';
import { exclude } from '../discovery/aliases.js';
import { ownUrl } from '../discovery/mention.js';
import { addMentions } from '../discovery/mentions-table.js';
import { addListed } from '../discovery/prospects.js';
import { addEnrichments, type NewEnrichment } from '../enrichment/enrichments.js';
import { addCandidates } from '../judging/candidates.js';
import { FindAllStore } from '../run/findall-store.service.js';
import type { Run, RunChange } from '../run/run.js';

/** What a run asks, apart from how much of it. */
export interface Template extends Pick<
  Run,
  'objective' | 'entityType' | 'generator' | 'sources' | 'policy' | 'listed' | 'timeoutSeconds'
> {
  conditions: MatchCondition[];
  enrichments: NewEnrichment[];
}

/** An earlier candidate, to be judged afresh. */
interface Recheck extends Pick<Candidate, 'name' | 'url' | 'description' | 'basis'> {
  aliases: EntityRef[];
}

export interface Repeat {
  workspaceId: string;
  template: Template;
  /** Besides the rechecks. */
  matchLimit: number;
  maxCostUsd: number | null;
  metadata: Metadata;
  exclusions: EntityRef[];
  rechecks: Recheck[];
  /** How many entities it may have to turn down again before it reaches anything new. */
  extraPatience: number;
  /** For a template that is `listed`. */
  list: EntityRef[];
}

export function templateOf(run: Run): Template {
  const { objective, entityType, generator, sources, policy, listed, timeoutSeconds } = run;
  const conditions = run.conditions.map(presentCondition);
  const enrichments = run.enrichments.map(({ processor, output_schema, mcp_servers }) => ({
    processor,
    output_schema,
    mcp_servers,
  }));
  return { objective, entityType, conditions, enrichments, generator, sources, policy, listed, timeoutSeconds };
}

/** Asks an earlier run's question again, of the world as it is now. */
@Injectable()
export class RunRepetition {
  constructor(
    private readonly store: FindAllStore,
    private readonly judges: Judges,
    private readonly collections: Collections,
    private readonly settings: Settings,
  ) {}

  /** `record` runs first in the transaction that creates the run, and can call it off by throwing. */
  async start<T>(
    repeat: Repeat,
    record: (tx: Transaction, runId: string) => Promise<T>,
    idempotency?: IdempotencyKey,
  ): Promise<T> {
    const { workspaceId, template, rechecks, matchLimit, extraPatience } = repeat;
    const { objective, entityType, generator, listed } = template;
    const row = {
      workspaceId,
      sources: await this.collections.resolve(workspaceId, template.sources),
      policy: template.policy,
      metadata: repeat.metadata,
      maxCostUsd: readCap(repeat.maxCostUsd, this.settings),
      timeoutSeconds: template.timeoutSeconds,
      pagesAfter: new Date(),
      judge: this.judges.for(TIERS[generator]).id,
      findall: { create: { objective, entityType, generator, listed, matchLimit, extraPatience } },
    };
    const begin = async (change: RunChange) => {
      const reply = await record(change.tx, change.run.id);
      await setConditions(change, template.conditions);
      await addEnrichments(change, template.enrichments);
      await exclude(change.tx, change.run.id, repeat.exclusions);
      change.apply({ kind: 'queue' });
      await change.enqueue([{ kind: 'plan' }]);
      await addListed(change, repeat.list);
      await bringBack(change, rechecks);
      return reply;
    };
    return this.store.create(row, begin, idempotency);
  }
}

/** They are the run's first candidates, so they are judged first. None brings old text: the pages it cited are read anew. */
async function bringBack(change: RunChange, rechecks: Recheck[]): Promise<void> {
  const numbered = rechecks.map((recheck) => ({ ...recheck, id: `candidate_${randomUUID()}` }));
  await addCandidates(
    change,
    numbered.map(({ id, name, url, description }) => ({
      id,
      name,
      url,
      description,
      visitId: null,
      fits: null,
      isRecheck: true,
    })),
  );
  const mentions = numbered.flatMap(({ id, name, url, aliases, basis = [] }) => {
    const cited = new Set(basis.flatMap(({ citations }) => citations.map((citation) => citation.url)));
    const [own, ...others] = [{ name, url }, ...aliases].map((alias) => ({
      name: alias.name,
      url: ownUrl(alias.url),
    }));
    // With no url of their own, the cited pages are evidence and never pass for the entity's address.
    const pages = [...cited]
      .filter((link) => link.startsWith('http'))
      .map((link) => ({ name, url: null, via: [link] }));
    return [own ?? [], pages, others]
      .flat()
      .map((mention) => ({ ...mention, candidateId: id, description: null, source: null }));
  });
  await addMentions(change, mentions);
}
