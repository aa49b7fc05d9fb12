import { Injectable } from '@nestjs/common';
import type { WorkContext } from '#contract';
import { type Effort, effortOfProcessor } from '#inquiries';
import { type Field, nothingFound } from '#research';
import { fieldsOf } from '../requests/schema-rules.js';
import { recordEnrichment } from '../run/candidates.js';
import type { Run } from '../run/run.js';
import { CandidateResearch } from './candidate-research.service.js';
import { candidateOf, type Settle, type Step, type StepHandler } from './step.js';

/** The number is an index into the run's enrichments. */
type EnrichStepRow = Step<{ enrichment: number }>;

/** Fills in one enrichment's fields for one match. */
@Injectable()
export class EnrichStep implements StepHandler {
  constructor(private readonly research: CandidateResearch) {}

  async perform(step: EnrichStepRow, run: Run, context: WorkContext): Promise<Settle> {
    const candidateId = candidateOf(step);
    const { findings, siteOutage, searchOutage } = await this.research.answer(
      { run, candidateId, ...enrichmentOf(step, run) },
      context,
    );
    const outage = searchOutage ?? siteOutage;
    for (const finding of findings)
      if (outage && finding.value === null) finding.reasoning += ` Not every source could be read: ${outage}`;
    return (change) => {
      change.run.failures = 0;
      return recordEnrichment(change, candidateId, findings);
    };
  }

  /** Clients wait until every match has every field, so the fields are written even now. */
  giveUp(step: EnrichStepRow, cause: string): Settle {
    return (change) => {
      change.warn({
        type: 'enrichment_failed',
        message: 'Some enrichment fields could not be looked up. Their basis says why.',
      });
      const findings = enrichmentOf(step, change.run).fields.map((field) =>
        nothingFound(field, `Could not be looked up. ${cause}`),
      );
      return recordEnrichment(change, candidateOf(step), findings);
    };
  }
}

function enrichmentOf(step: EnrichStepRow, run: Run): { fields: Field[]; effort: Effort } {
  const enrichment = run.enrichments[step.input.enrichment];
  if (!enrichment) throw new Error(`The enrich step ${step.id} has no enrichment.`);
  return {
    fields: fieldsOf(enrichment).map((field) => ({ kind: 'value', ...field })),
    effort: effortOfProcessor(enrichment.processor),
  };
}
