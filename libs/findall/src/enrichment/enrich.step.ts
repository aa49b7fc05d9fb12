import { Injectable } from '@nestjs/common';
import { isRefusal, type WorkContext } from '#contract';
import type { Field } from '#judges';
import { effortOfProcessor, LOOKUP_FAILED, notLookedUp } from '#research';
import type { Step } from '#runs';
import { CandidateResearch } from '../judging/candidate-research.service.js';
import { recordEnrichment } from '../judging/candidates.js';
import type { Run, Settle, StepHandler } from '../run/run.js';
import { fieldsOf, type StoredEnrichment } from './enrichments.js';

/** Fills in, for one match, those of an enrichment's fields that it lacks. */
@Injectable()
export class EnrichStep implements StepHandler<'enrich'> {
  constructor(private readonly research: CandidateResearch) {}

  async perform(step: Step<'enrich'>, run: Run, context: WorkContext): Promise<Settle> {
    const { candidateId, enrichmentId } = step.input;
    const { processor, mcp_servers: mcpServers, fields } = enrichmentOf(step, run);
    const request = { run, candidateId, fields, mcpServers, effort: effortOfProcessor(processor) };
    try {
      const { findings, judge, unread } = await this.research.answer(request, context);
      return (change) => {
        change.run.failures = 0;
        if (unread?.transient && findings.some(({ retryable }) => retryable)) change.warn(LOOKUP_FAILED);
        return recordEnrichment(change, { candidateId, enrichmentId, judge }, findings);
      };
    } catch (error) {
      // Thrown on, a row of refusals would fail a run whose matches are sound.
      if (isRefusal(error)) return this.giveUp(step, error.message);
      throw error;
    }
  }

  /** Clients wait until every match has every field, so the fields are written even now. */
  giveUp(step: Step<'enrich'>, cause: string): Settle {
    return (change) => {
      change.warn(LOOKUP_FAILED);
      const findings = enrichmentOf(step, change.run).fields.map((field) => notLookedUp(field, cause));
      return recordEnrichment(change, { ...step.input, judge: null }, findings);
    };
  }
}

function enrichmentOf(step: Step<'enrich'>, run: Run): StoredEnrichment & { fields: Field[] } {
  const enrichment = run.enrichments.find(({ id }) => id === step.input.enrichmentId);
  if (!enrichment) throw new Error(`The enrich step ${step.id} has no enrichment.`);
  return { ...enrichment, fields: fieldsOf(enrichment).map((field) => ({ kind: 'value', ...field })) };
}
