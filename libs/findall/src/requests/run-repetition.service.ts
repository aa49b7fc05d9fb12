import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Collections } from '#collections';
import { type Candidate, type EntityRef, type Metadata, NO_BILL } from '#contract';
import { asJson, newId, Settings, type Transaction } from '#platform';
import { Judges, TIERS } from '#research';
import { type IdempotencyKey, readCap } from '#runs';
import { ownUrl } from '../discovery/mention.js';
import { listedSteps, type Prospect } from '../discovery/prospects.js';
import { exclude } from '../run/aliases.js';
import { addCandidates } from '../run/candidates.js';
import { FindAllStore } from '../run/findall-store.service.js';
import type { RunChange } from '../run/run-change.js';
import type { Run } from '../run/run.js';

/** What a run asks, apart from how much of it. */
export type Template = Pick<
  Run,
  | 'objective'
  | 'entityType'
  | 'conditions'
  | 'enrichments'
  | 'generator'
  | 'sources'
  | 'policy'
  | 'listed'
  | 'timeoutSeconds'
>;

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
  const { objective, entityType, conditions, enrichments, generator, sources, policy, listed, timeoutSeconds } = run;
  return { objective, entityType, conditions, enrichments, generator, sources, policy, listed, timeoutSeconds };
}

/** The entries of a `candidate_list` that the run ended without reaching. */
export async function unreached(tx: Transaction, run: Run): Promise<EntityRef[]> {
  const steps = run.listed
    ? await tx.step.findMany({ where: { runId: run.id, kind: 'identify' }, orderBy: { id: 'asc' } })
    : [];
  return steps.flatMap(({ input }) =>
    (input as unknown as Prospect).map(({ name, url }) => ({ name, url: url ?? '' })),
  );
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
    const { workspaceId, template, rechecks } = repeat;
    const row = {
      ...template,
      id: newId('findall'),
      workspaceId,
      conditions: asJson(template.conditions),
      enrichments: asJson(template.enrichments),
      policy: asJson(template.policy),
      sources: await this.collections.resolve(workspaceId, template.sources),
      matchLimit: repeat.matchLimit + rechecks.length,
      maxCostUsd: readCap(repeat.maxCostUsd, this.settings),
      metadata: repeat.metadata,
      extraPatience: repeat.extraPatience,
      pagesAfter: new Date(),
      judge: this.judges.for(TIERS[template.generator]).id,
      usage: asJson(NO_BILL),
      warnings: [],
    };
    const begin = async (change: RunChange) => {
      const reply = await record(change.tx, row.id);
      await exclude(change.tx, row.id, repeat.exclusions);
      change.setStatus('queued');
      await change.owe([{ kind: 'plan' }, ...listedSteps(repeat.list)]);
      await bringBack(change, rechecks);
      return reply;
    };
    return this.store.create(row, begin, idempotency);
  }
}

/** They are the run's first candidates, so they are judged first. None brings old text: the pages it cited are read anew. */
async function bringBack(change: RunChange, rechecks: Recheck[]): Promise<void> {
  const { tx, run } = change;
  const numbered = rechecks.map((recheck) => ({ ...recheck, id: `candidate_${randomUUID()}` }));
  await addCandidates(
    change,
    numbered.map(({ id, name, url, description }) => ({ id, name, url, description, visitId: null, fits: null })),
  );
  const sightings = numbered.flatMap(({ id, name, url, aliases, basis = [] }) => {
    const cited = new Set(basis.flatMap(({ citations }) => citations.map((citation) => citation.url)));
    const [own, ...others] = [{ name, url }, ...aliases].map((alias) => ({
      name: alias.name,
      url: ownUrl(alias.url),
      link: null,
    }));
    // With no url of their own, the cited pages are evidence and never pass for the entity's address.
    const pages = [...cited].filter((link) => link.startsWith('http')).map((link) => ({ name, url: null, link }));
    return [own ?? [], pages, others]
      .flat()
      .map((sighting) => ({ ...sighting, runId: run.id, candidateId: id, own: false }));
  });
  await tx.sighting.createMany({ data: sightings });
}
