import { Injectable } from '@nestjs/common';
import type { WorkContext } from '#contract';
import { Judges, TIERS } from '#research';
import type { Step } from '#runs';
import { fieldsOf } from '../requests/schema-rules.js';
import { announceSchema } from '../run/run-change.js';
import type { Run } from '../run/run.js';
import type { Settle, StepHandler } from './step.js';

/** Fills in what a run under review was not given, then waits for its user. */
@Injectable()
export class DraftStep implements StepHandler {
  constructor(private readonly judges: Judges) {}

  async perform(_step: Step, given: Run, context: WorkContext): Promise<Settle> {
    const complete = given.entityType !== '' && given.conditions.length > 0;
    const draft = complete ? given : await this.judges.for(TIERS[given.generator]).draft(given.objective, context);
    return (change) => {
      const { run } = change;
      if (run.halting) return;
      run.entityType ||= draft.entityType;
      if (run.conditions.length === 0) {
        const taken = new Set(run.enrichments.flatMap(fieldsOf).map(({ name }) => name));
        run.conditions = draft.conditions.map(({ name, description }) => ({
          name: taken.has(name) ? `${name}_check` : name,
          description,
        }));
      }
      announceSchema(change);
      change.setStatus('action_required');
    };
  }
}
