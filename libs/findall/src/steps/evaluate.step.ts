import { Injectable } from '@nestjs/common';
import type { WorkContext } from '#contract';
import { discard, recordVerdict } from '../run/candidates.js';
import type { Run } from '../run/run.js';
import { TIERS } from '../run/tiers.js';
import { CandidateResearch } from './candidate-research.service.js';
import { candidateOf, type Settle, type Step, type StepHandler } from './step.js';

/** Judges all of one candidate's conditions. */
@Injectable()
export class EvaluateStep implements StepHandler {
  constructor(private readonly research: CandidateResearch) {}

  async perform(step: Step, run: Run, context: WorkContext): Promise<Settle> {
    const candidateId = candidateOf(step);
    const fields = run.conditions.map((condition) => ({ kind: 'condition' as const, ...condition }));
    const findings = await this.research.answer({ run, candidateId, fields, effort: TIERS[run.generator] }, context);
    return (change) => {
      change.run.failures = 0;
      return recordVerdict(change, candidateId, findings);
    };
  }

  giveUp(step: Step, cause: string): Settle {
    return (change) => {
      change.warn({
        type: 'candidates_discarded',
        message: 'Some candidates could not be judged. Each has a discard_reason.',
      });
      return discard(change, candidateOf(step), `Could not be judged. ${cause}`);
    };
  }
}
