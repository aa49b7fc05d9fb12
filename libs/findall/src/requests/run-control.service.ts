import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { ConflictError, type FindAllRun, type FindAllSchema, InvalidInputError, LIMITS } from '#contract';
import { Settings } from '#platform';
import { hasEnded, hasStep, type IdempotencyKey, isHalting, readCap, type RunRef } from '#runs';
import { EnrichmentReader } from '../enrichment/enrichment-reader.service.js';
import {
  addEnrichments,
  type NewEnrichment,
  renewCredentials,
  type StoredEnrichment,
} from '../enrichment/enrichments.js';
import { admitHeld } from '../judging/candidates.js';
import { announceSchema, presentEnrichment, presentRun, presentSchema } from '../results/wire.js';
import { FindAllStore } from '../run/findall-store.service.js';
import type { Run, RunChange } from '../run/run.js';
import { reopen, reopenWithFunds } from '../scheduling/reopen.js';
import type { EnrichmentInput } from './inputs.js';
import { resume } from './resume.js';
import { checkNames } from './schema-rules.js';

/** What a user can do to a run that exists. */
@Injectable()
export class RunControl {
  constructor(
    private readonly store: FindAllStore,
    private readonly enrichments: EnrichmentReader,
    private readonly settings: Settings,
  ) {}

  extend(ref: RunRef, additional: number, idempotency?: IdempotencyKey): Promise<FindAllSchema> {
    return this.store.changeOwn(
      ref,
      async (change) => {
        const { run } = change;
        const refusal = whyNotExtend(run, additional);
        if (refusal) throw InvalidInputError.at(['body', 'additional_match_limit'], refusal);
        run.matchLimit += additional;
        reopen(change);
        announceSchema(change);
        await admitHeld(change);
        return presentSchema(run);
      },
      idempotency,
    );
  }

  async enrich(
    ref: RunRef,
    input: EnrichmentInput,
    ignoredFields: string[],
    idempotency?: IdempotencyKey,
  ): Promise<FindAllSchema> {
    const enrichment = await this.enrichments.read(ref.workspaceId, input, ['body']);
    return this.store.changeOwn(
      ref,
      async (change) => {
        const { run } = change;
        change.warnOfIgnored(ignoredFields);
        if (isHalting(run)) throw new ConflictError('The run is stopping. Enrich it once it has ended.');
        const repeated = run.enrichments.find((earlier) =>
          isDeepStrictEqual(presentEnrichment(earlier), presentEnrichment(enrichment)),
        );
        await (repeated ? repeatEnrichment(change, repeated, enrichment) : addEnrichment(change, enrichment));
        return presentSchema(run);
      },
      idempotency,
    );
  }

  /** Replaces the cap, unless `maxCostUsd` is undefined, and lets a run that ran out of funds go on. */
  budget(ref: RunRef, maxCostUsd: number | null | undefined): Promise<FindAllRun> {
    return this.store.changeOwn(ref, (change) => {
      const { run } = change;
      if (isHalting(run)) throw new ConflictError('The run is stopping. Change its budget once it has ended.');
      if (maxCostUsd !== undefined) run.maxCostUsd = readCap(maxCostUsd, this.settings);
      if (run.terminationReason === 'insufficient_funds') reopenWithFunds(change);
      return presentRun(run);
    });
  }

  cancel(ref: RunRef): Promise<FindAllRun> {
    return this.store.changeOwn(ref, (change) => {
      const { run } = change;
      if (hasEnded(run)) throw new ConflictError(`The run has already ended: it is ${run.status}.`);
      change.apply({ kind: 'halt', reason: 'user_cancelled' });
      return presentRun(run);
    });
  }

  resume(ref: RunRef, idempotency?: IdempotencyKey): Promise<FindAllRun> {
    return this.store.changeOwn(ref, resume, idempotency);
  }
}

async function addEnrichment(change: RunChange, enrichment: NewEnrichment): Promise<void> {
  const { conditions, enrichments } = change.run;
  const loc = ['body', 'output_schema'];
  if (enrichments.length >= LIMITS.enrichments)
    throw InvalidInputError.at(loc, `a run can have at most ${LIMITS.enrichments} enrichments`);
  checkNames({ conditions, enrichments: [...enrichments, enrichment] }, () => loc);
  await addEnrichments(change, [enrichment]);
  reopen(change);
  announceSchema(change);
}

/** The SDKs repeat a request whose reply was lost. Repeating one also finishes what a halt interrupted. */
async function repeatEnrichment(change: RunChange, kept: StoredEnrichment, repeat: NewEnrichment): Promise<void> {
  await renewCredentials(change, kept, repeat);
  if (await hasStep(change.tx, change.run.id, 'enrich')) reopen(change);
}

function whyNotExtend(run: Run, additional: number): string | null {
  const ending = run.terminationReason ?? run.stoppedBy;
  if (run.generator === 'preview') return 'a preview cannot be extended. Create a run with another generator';
  if (ending === 'insufficient_funds') return 'the run ran out of funds. Let it go on with /budget first';
  if (ending && ending !== 'match_limit_met')
    return `the run ended with ${ending}. Only an active run, or one that ended with match_limit_met, can be extended${ending === 'candidates_exhausted' ? '' : '. Let it go on with /resume first'}`;
  const room = LIMITS.maxMatches - run.matchLimit;
  return additional > room ? `must be at most ${room}, since a run's limit cannot exceed ${LIMITS.maxMatches}` : null;
}
