import { Injectable } from '@nestjs/common';
import type { WorkContext } from '#contract';
import { effortOfProcessor, isRefusal, LOOKUP_FAILED, notLookedUp, type ResearchRequest } from '#research';
import type { Step } from '#runs';
import { fieldsOf } from '../requests/schema-rules.js';
import { recordEnrichment } from '../run/candidates.js';
import type { Run } from '../run/run.js';
import { CandidateResearch } from './candidate-research.service.js';
import { candidateOf, type Settle, type StepHandler } from './step.js';

/** The number is an index into the run's enrichments. */
type EnrichStepRow = Step<{ enrichment: number }>;

/** Fills in one enrichment's fields for one match. */
@Injectable()
export class EnrichStep implements StepHandler {
  constructor(private readonly research: CandidateResearch) {}

  async perform(step: EnrichStepRow, run: Run, context: WorkContext): Promise<Settle> {
    const candidateId = candidateOf(step);
    try {
      const { findings } = await this.research.answer({ run, candidateId, ...enrichmentOf(step, run) }, context);
      return (change) => {
        change.run.failures = 0;
        return recordEnrichment(change, candidateId, findings);
      };
    } catch (error) {
      // Thrown on, a row of refusals would be taken for an outage, and fail a run whose matches are sound.
      if (isRefusal(error)) return this.giveUp(step, error.message);
      throw error;
    }
  }

  /** Clients wait until every match has every field, so the fields are written even now. */
  giveUp(step: EnrichStepRow, cause: string): Settle {
    return (change) => {
      change.warn(LOOKUP_FAILED);
      const findings = enrichmentOf(step, change.run).fields.map((field) => notLookedUp(field, cause));
      return recordEnrichment(change, candidateOf(step), findings);
    };
  }
}

function enrichmentOf(step: EnrichStepRow, run: Run): Pick<ResearchRequest, 'fields' | 'effort' | 'mcpServers'> {
  const enrichment = run.enrichments[step.input.enrichment];
  if (!enrichment) throw new Error(`The enrich step ${step.id} has no enrichment.`);
  return {
    fields: fieldsOf(enrichment).map((field) => ({ kind: 'value', ...field })),
    effort: effortOfProcessor(enrichment.processor),
    mcpServers: enrichment.mcp_servers,
  };
}
