import { Injectable } from '@nestjs/common';
import { CollectionSearch } from '#collections';
import type { WorkContext } from '#contract';
import { Judges, TIERS, Translations } from '#research';
import type { Step } from '#runs';
import { type Run, type Settle, type StepHandler, usesWeb } from '../run/run.js';

/** Finds the words that evidence for each condition would use, ranks the collections by them, and starts the search. */
@Injectable()
export class PlanStep implements StepHandler<'plan'> {
  constructor(
    private readonly judges: Judges,
    private readonly search: CollectionSearch,
    private readonly translations: Translations,
  ) {}

  async perform(_step: Step, brief: Run, context: WorkContext): Promise<Settle> {
    const effort = TIERS[brief.generator];
    const judge = this.judges.for(effort);
    const planned = await judge.plan(brief, effort.breadth, context);
    await this.search.prepare(brief);
    const plan = await this.translations.forCollections(brief, brief, planned, judge, context);
    const leads = brief.listed ? [] : await this.search.leads(brief, plan, effort.leads);

    return async (change) => {
      const { tx, run } = change;
      run.plan = plan;
      run.judge = judge.id;
      await tx.$executeRaw`
        INSERT INTO leads (run_id, position, source_id, part)
        SELECT ${run.id}, ordinality - 1, value ->> 'sourceId', (value ->> 'part')::int
        FROM json_array_elements(${JSON.stringify(leads)}::json) WITH ORDINALITY`;
      if (leads.length > 0) await change.enqueue([{ kind: 'discover' }]);
      if (usesWeb(run) && !run.listed) await change.enqueue([{ kind: 'explore' }]);
      if (leads.length === effort.leads) {
        change.warn({
          type: 'leads_capped',
          message: `The ${run.generator} generator considers only the ${effort.leads} best-ranked documents.`,
        });
      }
    };
  }
}
