import { Injectable } from '@nestjs/common';
import type { WorkContext } from '#contract';
import { Judges, TIERS } from '#research';
import { isHalting, type Step } from '#runs';
import { fieldsOf } from '../enrichment/enrichments.js';
import { announceSchema } from '../results/wire.js';
import type { Run, Settle, StepHandler } from '../run/run.js';
import { setConditions } from './conditions.js';

/** Fills in what a run under review was not given, then waits for its user. */
@Injectable()
export class DraftStep implements StepHandler<'draft'> {
  constructor(private readonly judges: Judges) {}

  async perform(_step: Step, given: Run, context: WorkContext): Promise<Settle> {
    const complete = given.entityType !== '' && given.conditions.length > 0;
    const draft = complete ? given : await this.judges.for(TIERS[given.generator]).draft(given.objective, context);
    return async (change) => {
      const { run } = change;
      if (isHalting(run)) return;
      run.entityType ||= draft.entityType;
      const taken = new Set(run.enrichments.flatMap(fieldsOf).map(({ name }) => name));
      const drafted = draft.conditions.map(({ name, description }) => ({
        name: taken.has(name) ? `${name}_check` : name,
        description,
      }));
      await setConditions(change, run.conditions.length > 0 ? run.conditions : drafted);
      announceSchema(change);
      change.apply({ kind: 'await_user' });
    };
  }
}
