import { Injectable } from '@nestjs/common';
import type { StepKind } from '#platform';
import type { Workflow } from '#runs';
import { DiscoverStep } from '../discovery/discover.step.js';
import { ExploreStep } from '../discovery/explore.step.js';
import { IdentifyStep } from '../discovery/identify.step.js';
import { PlanStep } from '../discovery/plan.step.js';
import { ReadStep } from '../discovery/read.step.js';
import { SearchStep } from '../discovery/search.step.js';
import { usefulKinds } from '../run/progress.js';
import { noteOutage, type RunChange } from '../run/run-change.js';
import { FindAllStore } from '../run/findall-store.service.js';
import type { Run } from '../run/run.js';
import { DraftStep } from './draft.step.js';
import { EnrichStep } from './enrich.step.js';
import { EvaluateStep } from './evaluate.step.js';
import type { StepHandler } from './step.js';

/** So many failures with no success between them are an outage, not bad luck with candidates. */
const MAX_FAILURES_IN_A_ROW = 10;

@Injectable()
export class FindAllWorkflow implements Workflow<Run> {
  private readonly handlers: Partial<Record<StepKind, StepHandler>>;

  constructor(
    readonly store: FindAllStore,
    draft: DraftStep,
    plan: PlanStep,
    discover: DiscoverStep,
    explore: ExploreStep,
    search: SearchStep,
    read: ReadStep,
    identify: IdentifyStep,
    evaluate: EvaluateStep,
    enrich: EnrichStep,
  ) {
    this.handlers = { draft, plan, discover, explore, search, read, identify, admit: identify, evaluate, enrich };
  }

  handlerFor(kind: StepKind, run: Run): StepHandler | undefined {
    return usefulKinds(run).includes(kind) ? this.handlers[kind] : undefined;
  }

  async afterGivingUp(change: RunChange, cause: string): Promise<void> {
    noteOutage(change, cause);
    if (++change.run.failures >= MAX_FAILURES_IN_A_ROW) await change.halt('error_occurred', cause);
  }
}
