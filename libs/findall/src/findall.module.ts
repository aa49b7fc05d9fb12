import { Module } from '@nestjs/common';
import { BillingModule } from '#billing';
import { CollectionsModule } from '#collections';
import { ResearchModule } from '#research';
import { RunsModule } from '#runs';
import { WebhooksModule } from '#webhooks';
import { DraftStep } from './conditions/draft.step.js';
import { DiscoverStep } from './discovery/discover.step.js';
import { ExploreStep } from './discovery/explore.step.js';
import { IdentifyStep } from './discovery/identify.step.js';
import { KnownEntities } from './discovery/known-entities.service.js';
import { PlanStep } from './discovery/plan.step.js';
import { ReadStep } from './discovery/read.step.js';
import { SearchStep } from './discovery/search.step.js';
import { EnrichStep } from './enrichment/enrich.step.js';
import { EnrichmentReader } from './enrichment/enrichment-reader.service.js';
import { FindAllWorkflow } from './findall-workflow.service.js';
import { CandidateResearch } from './judging/candidate-research.service.js';
import { EvaluateStep } from './judging/evaluate.step.js';
import { EntitySearch } from './requests/entity-search.service.js';
import { ExclusionReader } from './requests/exclusion-reader.service.js';
import { RunControl } from './requests/run-control.service.js';
import { RunCreation } from './requests/run-creation.service.js';
import { RunRepetition } from './requests/run-repetition.service.js';
import { RunCandidates } from './results/run-candidates.service.js';
import { RunList } from './results/run-list.service.js';
import { RunReader } from './results/run-reader.service.js';
import { RunRemoval } from './results/run-removal.service.js';
import { FindAllStore } from './run/findall-store.service.js';

const FOR_API = [RunCreation, RunControl, RunReader, RunRepetition, EntitySearch, RunCandidates, RunList, RunRemoval];
const STEPS = [
  DraftStep,
  PlanStep,
  DiscoverStep,
  ExploreStep,
  SearchStep,
  ReadStep,
  IdentifyStep,
  EvaluateStep,
  EnrichStep,
];

@Module({
  imports: [BillingModule, CollectionsModule, ResearchModule, RunsModule, WebhooksModule],
  providers: [
    ...FOR_API,
    FindAllWorkflow,
    ...STEPS,
    FindAllStore,
    KnownEntities,
    CandidateResearch,
    EnrichmentReader,
    ExclusionReader,
  ],
  exports: [...FOR_API, FindAllWorkflow, FindAllStore],
})
export class FindAllModule {}
