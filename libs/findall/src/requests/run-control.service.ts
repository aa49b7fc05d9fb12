import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { ConflictError, type FindAllRun, type FindAllSchema, InvalidInputError, isTerminal, LIMITS } from '#contract';
import { Settings } from '#platform';
import { readCap, type IdempotencyKey, type RunRef } from '#runs';
import { admitHeld, oweEnrichments } from '../run/candidates.js';
import { FindAllStore } from '../run/findall-store.service.js';
import { announceSchema, reopen } from '../run/run-change.js';
import type { Run, StoredEnrichment } from '../run/run.js';
import { presentEnrichment, presentRun, presentSchema } from '../run/wire.js';
import { EnrichmentReader } from './enrichment-reader.service.js';
import type { EnrichmentInput } from './inputs.js';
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
        const { tx, run } = change;
        change.warnOfIgnored(ignoredFields);
        const known = run.enrichments.length;
        // The SDKs repeat a request whose reply was lost. Repeating one is also how to finish what a halt interrupted.
        const repeated = run.enrichments.find((earlier) =>
          isDeepStrictEqual(presentEnrichment(earlier), presentEnrichment(enrichment)),
        );
        if (run.halting && !isTerminal(run.status))
          throw new ConflictError('The run is stopping. Enrich it once it has ended.');
        if (repeated) {
          run.enrichments = run.enrichments.map((one) => (one === repeated ? renewed(one, enrichment) : one));
          if (run.unenriched > 0) reopen(change);
          return presentSchema(run);
        }
        if (known >= LIMITS.enrichments)
          throw InvalidInputError.at(
            ['body', 'output_schema'],
            `a run can have at most ${LIMITS.enrichments} enrichments`,
          );
        run.enrichments = [...run.enrichments, enrichment];
        checkNames(run, () => ['body', 'output_schema']);

        reopen(change);
        announceSchema(change);
        const matches = await tx.candidate.findMany({
          where: { runId: run.id, status: 'matched' },
          select: { id: true },
          orderBy: { position: 'asc' },
        });
        await oweEnrichments(
          change,
          matches.map(({ id }) => id),
          known,
        );
        return presentSchema(run);
      },
      idempotency,
    );
  }

  /** Replaces the cap, unless `maxCostUsd` is undefined, and lets a run that ran out of funds go on. */
  budget(ref: RunRef, maxCostUsd: number | null | undefined): Promise<FindAllRun> {
    return this.store.changeOwn(ref, (change) => {
      const { run } = change;
      if (run.halting && !isTerminal(run.status))
        throw new ConflictError('The run is stopping. Change its budget once it has ended.');
      if (maxCostUsd !== undefined) run.maxCostUsd = readCap(maxCostUsd, this.settings);
      if (run.terminationReason === 'insufficient_funds') {
        Object.assign(run, { stoppedBy: run.stoppedBefore, error: null } satisfies Partial<Run>);
        run.warnings = run.warnings.filter(({ type }) => type !== 'insufficient_funds');
        reopen(change);
      }
      return presentRun(run);
    });
  }

  cancel(ref: RunRef): Promise<FindAllRun> {
    return this.store.changeOwn(ref, async (change) => {
      const { run } = change;
      if (isTerminal(run.status)) throw new ConflictError(`The run has already ended: it is ${run.status}.`);
      if (!run.halting) {
        await change.halt('user_cancelled');
        change.setStatus('cancelling');
      }
      return presentRun(run);
    });
  }
}

/** A repeat that brings credentials replaces those kept, which is how a run gets a new token or a new key. */
function renewed(kept: StoredEnrichment, repeat: StoredEnrichment): StoredEnrichment {
  const mcp_servers = kept.mcp_servers?.map((server, index) => ({
    ...server,
    sealed: repeat.mcp_servers?.[index]?.sealed ?? server.sealed,
  }));
  return { ...kept, ...(mcp_servers && { mcp_servers }) };
}

function whyNotExtend(run: Run, additional: number): string | null {
  const ending = run.stoppedBy ?? run.terminationReason;
  if (run.generator === 'preview') return 'a preview cannot be extended. Create a run with another generator';
  if (ending === 'insufficient_funds') return 'the run ran out of funds. Let it go on with /budget first';
  if (ending && ending !== 'match_limit_met')
    return `the run ended with ${ending}. Only an active run, or one that ended with match_limit_met, can be extended`;
  const room = LIMITS.maxMatches - run.matchLimit;
  return additional > room ? `must be at most ${room}, since a run's limit cannot exceed ${LIMITS.maxMatches}` : null;
}
