import { Module } from '@nestjs/common';
import { CollectionsModule } from '#collections';
import { WebhooksModule } from '#webhooks';
import { Judges } from './judges.service.js';
import { RunControl } from './requests/run-control.service.js';
import { RunCreation } from './requests/run-creation.service.js';
import { RunReader } from './requests/run-reader.service.js';
import { RunStream } from './requests/run-stream.service.js';
import { RunStore } from './run/run-store.service.js';
import { CandidateResearch } from './steps/candidate-research.service.js';
import { Claims } from './steps/claims.service.js';
import { DiscoverStep } from './steps/discover.step.js';
import { DraftStep } from './steps/draft.step.js';
import { EnrichStep } from './steps/enrich.step.js';
import { EvaluateStep } from './steps/evaluate.step.js';
import { KnownEntities } from './steps/known-entities.service.js';
import { PlanStep } from './steps/plan.step.js';
import { RunSweeper } from './steps/run-sweeper.service.js';
import { StepRunner } from './steps/step-runner.service.js';

const FOR_API = [RunCreation, RunControl, RunReader, RunStream];
const FOR_WORKER = [StepRunner, RunSweeper, Claims];
const STEPS = [DraftStep, PlanStep, DiscoverStep, EvaluateStep, EnrichStep];

@Module({
  imports: [CollectionsModule, WebhooksModule],
  providers: [...FOR_API, ...FOR_WORKER, ...STEPS, RunStore, Judges, KnownEntities, CandidateResearch],
  exports: [...FOR_API, ...FOR_WORKER],
})
export class FindAllModule {}
