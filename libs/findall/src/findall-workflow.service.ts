import { Injectable } from '@nestjs/common';
import type { StepHandlers, StepKind, Workflow } from '#runs';
import { DraftStep } from './conditions/draft.step.js';
import { DiscoverStep } from './discovery/discover.step.js';
import { ExploreStep } from './discovery/explore.step.js';
import { IdentifyStep } from './discovery/identify.step.js';
import { PlanStep } from './discovery/plan.step.js';
import { ReadStep } from './discovery/read.step.js';
import { SearchStep } from './discovery/search.step.js';
import { EnrichStep } from './enrichment/enrich.step.js';
import { EvaluateStep } from './judging/evaluate.step.js';
import { FindAllStore } from './run/findall-store.service.js';
import type { Run } from './run/run.js';
import { usefulKinds } from './scheduling/next-move.js';
import { afterGivingUp } from './scheduling/stop-rules.js';

@Injectable()
export class FindAllWorkflow implements Workflow<Run> {
  readonly handlers: StepHandlers<Run>;
  readonly afterGivingUp = afterGivingUp;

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

  wants(run: Run, kind: StepKind): boolean {
    return usefulKinds(run).includes(kind);
  }
}
