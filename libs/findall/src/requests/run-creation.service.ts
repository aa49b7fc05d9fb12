import { Injectable } from '@nestjs/common';
import { Meters } from '#billing';
import { Collections } from '#collections';
import {
  type Bill,
  ConflictError,
  type FindAllRun,
  type FindAllSchema,
  InvalidInputError,
  ProviderError,
} from '#contract';
import { Settings } from '#platform';
import { Judges, readPolicy, TIERS } from '#research';
import { type IdempotencyKey, readCap, type RunRef } from '#runs';
import { readWebhook } from '#webhooks';
import { setConditions } from '../conditions/conditions.js';
import { exclude } from '../discovery/aliases.js';
import { addListed } from '../discovery/prospects.js';
import { EnrichmentReader } from '../enrichment/enrichment-reader.service.js';
import { addEnrichments, replaceEnrichments } from '../enrichment/enrichments.js';
import { announceSchema, presentRun } from '../results/wire.js';
import { FindAllStore } from '../run/findall-store.service.js';
import { ExclusionReader } from './exclusion-reader.service.js';
import type { RunInput, SchemaInput } from './inputs.js';
import { checkNames, checkPreviewLimit } from './schema-rules.js';

/** Parallel's TypeScript SDK gives up after 60 s and asks again. */
const INGEST_TIMEOUT_MS = 55_000;

const REVIEW_MATCH_LIMIT = 10;

/** From an objective to a run that is under way. */
@Injectable()
export class RunCreation {
  constructor(
    private readonly store: FindAllStore,
    private readonly judges: Judges,
    private readonly collections: Collections,
    private readonly enrichments: EnrichmentReader,
    private readonly exclusions: ExclusionReader,
    private readonly meters: Meters,
    private readonly settings: Settings,
  ) {}

  async ingest(workspaceId: string, objective: string): Promise<FindAllSchema & { usage: Bill }> {
    const signal = AbortSignal.timeout(INGEST_TIMEOUT_MS);
    try {
      return await this.meters.forRequest(workspaceId, signal, async (meter) => {
        const { entityType, conditions } = await this.judges.for(TIERS.core).draft(objective, meter);
        const schema = { objective, entity_type: entityType, match_conditions: conditions, enrichments: [] };
        return { ...schema, generator: 'core', match_limit: null, usage: meter.bill };
      });
    } catch (error) {
      if (!signal.aborted) throw error;
      throw new ProviderError(
        'transient',
        `The model took over ${INGEST_TIMEOUT_MS / 1000} s. A run with "review": true has no such limit.`,
      );
    }
  }

  async create(
    workspaceId: string,
    input: RunInput,
    ignoredFields: string[],
    idempotency?: IdempotencyKey,
  ): Promise<FindAllRun> {
    if (!input.review) checkComplete(input);
    const schema = {
      objective: input.objective,
      entityType: input.entity_type ?? '',
      conditions: input.match_conditions ?? [],
      enrichments: await this.enrichments.readAll(workspaceId, input.enrichments ?? []),
      generator: input.generator ?? 'core',
      matchLimit: input.match_limit ?? REVIEW_MATCH_LIMIT,
      sources: await this.collections.resolve(workspaceId, input.sources),
    };
    checkNames(schema);
    checkPreviewLimit(schema);
    const exclusions = await this.exclusions.read(workspaceId, input);

    const { conditions, enrichments, sources, ...own } = schema;
    const inReview = input.review ?? false;
    const row = {
      workspaceId,
      sources,
      policy: readPolicy(input.source_policy),
      metadata: input.metadata ?? {},
      webhook: input.webhook && readWebhook(input.webhook, this.settings.addressGuard),
      maxCostUsd: readCap(input.max_cost_usd, this.settings),
      timeoutSeconds: input.timeout,
      judge: this.judges.for(TIERS[schema.generator]).id,
      findall: { create: { ...own, inReview, listed: input.candidate_list !== undefined } },
    };
    return this.store.create(
      row,
      async (change) => {
        await setConditions(change, conditions);
        await addEnrichments(change, enrichments);
        await exclude(change.tx, change.run.id, exclusions);
        change.warnOfIgnored(ignoredFields);
        change.apply({ kind: 'queue' });
        await change.enqueue([{ kind: inReview ? 'draft' : 'plan' }]);
        await addListed(change, input.candidate_list ?? []);
        return presentRun(change.run);
      },
      idempotency,
    );
  }

  async confirm(ref: RunRef, edits: SchemaInput, ignoredFields: string[]): Promise<FindAllRun> {
    const sources = edits.sources && (await this.collections.resolve(ref.workspaceId, edits.sources));
    const enrichments = edits.enrichments && (await this.enrichments.readAll(ref.workspaceId, edits.enrichments));
    return this.store.changeOwn(ref, async (change) => {
      const { run } = change;
      if (run.status !== 'action_required')
        throw new ConflictError(`The run is ${run.status}. Only a run in action_required can be confirmed.`);
      run.objective = edits.objective ?? run.objective;
      run.entityType = edits.entity_type ?? run.entityType;
      await setConditions(change, edits.match_conditions ?? run.conditions);
      if (enrichments) await replaceEnrichments(change, enrichments);
      run.generator = edits.generator ?? run.generator;
      run.matchLimit = edits.match_limit ?? run.matchLimit;
      run.sources = sources ?? run.sources;
      run.policy = edits.source_policy ? readPolicy(edits.source_policy) : run.policy;
      checkNames(run);
      checkPreviewLimit(run);

      change.warnOfIgnored(ignoredFields);
      run.inReview = false;
      run.judge = this.judges.for(TIERS[run.generator]).id;
      if (Object.keys(edits).length > 0) announceSchema(change);
      change.apply({ kind: 'queue' });
      await change.enqueue([{ kind: 'plan' }]);
      return presentRun(run);
    });
  }
}

function checkComplete(input: RunInput): void {
  const required = ['entity_type', 'match_conditions', 'generator', 'match_limit'] as const;
  const problems = required
    .filter((field) => input[field] === undefined)
    .map((field) => ({ loc: ['body', field], msg: 'is required, unless "review" is true', type: 'missing' }));
  if (problems.length > 0) throw new InvalidInputError(problems);
}
