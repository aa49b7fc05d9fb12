import { Injectable } from '@nestjs/common';
import { ProviderError, type WorkContext } from '#contract';
import { TIERS } from '#research';
import type { Step } from '#runs';
import { Admission } from '../discovery/admission.service.js';
import { discard, recordVerdict } from '../run/candidates.js';
import { noteOutage, type RunChange } from '../run/run-change.js';
import type { Run } from '../run/run.js';
import { CandidateResearch } from './candidate-research.service.js';
import { candidateOf, type Settle, type StepHandler } from './step.js';

/** Judges all of one candidate's conditions. */
@Injectable()
export class EvaluateStep implements StepHandler {
  constructor(
    private readonly research: CandidateResearch,
    private readonly admission: Admission,
  ) {}

  async perform(step: Step, run: Run, context: WorkContext): Promise<Settle> {
    const candidateId = candidateOf(step);
    const fields = run.conditions.map((condition) => ({ kind: 'condition' as const, ...condition }));
    const { candidate, findings, isWrongKind, located, unread, searchOutage } = await this.research.answer(
      { run, candidateId, fields, effort: TIERS[run.generator] },
      context,
    );
    const verdicts = findings.map(({ verdict }) => verdict);
    // Unread is never a verdict: what could not be read might have settled the matter.
    const isOpen = verdicts.includes('unknown') && !verdicts.includes('not_met') && !isWrongKind;
    if (isOpen && searchOutage) throw new ProviderError('request', searchOutage);
    // Nor is a doubtful "no" from elsewhere, while the page that would have settled it is out of reach.
    const failed = findings.filter(({ verdict }) => verdict === 'not_met');
    const isDoubted = failed.length > 0 && failed.every(({ confidence }) => confidence === 'low');
    return async (change) => {
      change.run.failures = 0;
      const duplicate = located && (await this.admission.relocate(change, candidateId, located));
      if (duplicate) return discard(change, candidateId, duplicate);
      if ((isOpen || isDoubted) && unread) {
        // A wall is no outage, so it does not fail the run. It does count as a try, or a walled web would have no end.
        if (unread.transient) noteOutage(change, unread.reason);
        else change.run.misses++;
        return discardUnjudged(change, candidateId, unread.reason);
      }
      return recordVerdict(change, { ...candidate, ...located }, findings);
    };
  }

  giveUp(step: Step, cause: string): Settle {
    return (change) => discardUnjudged(change, candidateOf(step), cause);
  }
}

function discardUnjudged(change: RunChange, id: string, cause: string): Promise<void> {
  change.warn({
    type: 'candidates_discarded',
    message: 'Some candidates could not be judged. Each has a discard_reason.',
  });
  return discard(change, id, `Could not be judged. ${cause}`);
}
