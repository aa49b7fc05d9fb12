import { Module } from '@nestjs/common';
import { CollectionsModule } from '#collections';
import { ResearchModule } from '#research';
import { RunsModule } from '#runs';
import { WebhooksModule } from '#webhooks';
import { AnswerStep } from './steps/answer.step.js';
import { FrameStep } from './steps/frame.step.js';
import { GatherStep } from './steps/gather.step.js';
import { QuestionStep } from './steps/question.step.js';
import { SplitStep } from './steps/split.step.js';
import { TaskCreation } from './task-creation.service.js';
import { TaskReader } from './task-reader.service.js';
import { TaskSearch } from './task-search.service.js';
import { TaskStore } from './task-store.service.js';
import { TaskWorkflow } from './task-workflow.service.js';

const EXPORTED = [TaskCreation, TaskReader, TaskWorkflow];

@Module({
  imports: [CollectionsModule, ResearchModule, RunsModule, WebhooksModule],
  providers: [...EXPORTED, TaskStore, TaskSearch, FrameStep, GatherStep, SplitStep, QuestionStep, AnswerStep],
  exports: EXPORTED,
})
export class TasksModule {}
