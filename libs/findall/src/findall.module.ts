import { Module } from '@nestjs/common';
import { BillingModule } from '#billing';
import { CollectionsModule } from '#collections';
import { ResearchModule } from '#research';
import { RunsModule } from '#runs';
import { WebhooksModule } from '#webhooks';
import { Admission } from './discovery/admission.service.js';
import { DiscoverStep } from './discovery/discover.step.js';
import { ExploreStep } from './discovery/explore.step.js';
import { IdentifyStep } from './discovery/identify.step.js';
import { KnownEntities } from './discovery/known-entities.service.js';
import { PlanStep } from './discovery/plan.step.js';
import { ReadStep } from './discovery/read.step.js';
import { SearchStep } from './discovery/search.step.js';
import { EnrichmentReader } from './requests/enrichment-reader.service.js';
import { EntitySearch } from './requests/entity-search.service.js';
import { ExclusionReader } from './requests/exclusion-reader.service.js';
import { RunControl } from './requests/run-control.service.js';
import { RunCreation } from './requests/run-creation.service.js';
import { RunReader } from './requests/run-reader.service.js';
import { RunRepetition } from './requests/run-repetition.service.js';
import { RunCandidates } from './results/run-candidates.service.js';
import { RunList } from './results/run-list.service.js';
import { RunRemoval } from './results/run-removal.service.js';
import { FindAllStore } from './run/findall-store.service.js';
import { CandidateResearch } from './steps/candidate-research.service.js';
import { DraftStep } from './steps/draft.step.js';
import { EnrichStep } from './steps/enrich.step.js';
import { EvaluateStep } from './steps/evaluate.step.js';
import { FindAllWorkflow } from './steps/findall-workflow.service.js';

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
    Admission,
    CandidateResearch,
    EnrichmentReader,
    ExclusionReader,
  ],
  exports: [...FOR_API, FindAllWorkflow, FindAllStore],
})
export class FindAllModule {}
