import { Injectable } from '@nestjs/common';
import { ProviderError, type WorkContext } from '#contract';
import { TIERS } from '#research';
import type { Step } from '#runs';
import { presentCondition } from '../conditions/conditions.js';
import { relocate } from '../discovery/admission.js';
import { KnownEntities } from '../discovery/known-entities.service.js';
import type { Run, Settle, StepHandler } from '../run/run.js';
import { noteFailure } from '../scheduling/stop-rules.js';
import { CandidateResearch } from './candidate-research.service.js';
import { discard, discardUnjudged, recordVerdict } from './candidates.js';

/** Judges all of one candidate's conditions. */
@Injectable()
export class EvaluateStep implements StepHandler<'evaluate'> {
  constructor(
    private readonly research: CandidateResearch,
    private readonly known: KnownEntities,
  ) {}

  async perform({ input: { candidateId } }: Step<'evaluate'>, run: Run, context: WorkContext): Promise<Settle> {
    const fields = run.conditions.map((condition) => ({ kind: 'condition' as const, ...presentCondition(condition) }));
    const { candidate, findings, isWrongKind, located, unread, refusedSearch, judge } = await this.research.answer(
      { run, candidateId, fields, effort: TIERS[run.generator] },
      context,
    );
    const verdicts = findings.map(({ verdict }) => verdict);
    // Unread is never a verdict: what could not be read might have settled the matter.
    const isOpen = verdicts.includes('unknown') && !verdicts.includes('not_met') && !isWrongKind;
    if (isOpen && refusedSearch) throw new ProviderError('request', refusedSearch);
    // Nor is a doubtful "no" from elsewhere, while the page that would have settled it is out of reach.
    const failed = findings.filter(({ verdict }) => verdict === 'not_met');
    const isDoubted = failed.length > 0 && failed.every(({ confidence }) => confidence === 'low');
    const known = located && (await this.known.of(run));
    return async (change) => {
      change.run.failures = 0;
      const duplicate = known && (await relocate(change, known, candidateId, located));
      if (duplicate) return discard(change, candidateId, duplicate);
      if ((isOpen || isDoubted) && unread) {
        // A wall is no outage, so it does not fail the run. It does count as a try, or a walled web would have no end.
        if (unread.transient) noteFailure(change.run, unread.reason);
        else change.run.misses++;
        return discardUnjudged(change, candidateId, { cause: unread.reason, retryable: unread.transient });
      }
      return recordVerdict(change, { ...candidate, ...located }, findings, judge);
    };
  }

  /** Even a refusal may not come again, from another model or with other settings. */
  giveUp({ input }: Step<'evaluate'>, cause: string): Settle {
    return (change) => discardUnjudged(change, input.candidateId, { cause, retryable: true });
  }
}
