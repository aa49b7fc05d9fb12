import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FindAllModule } from '#findall';
import { Log, PlatformModule, type Settings } from '#platform';
import { RetentionModule } from '#retention';
import { RunsModule } from '#runs';
import { TasksModule } from '#tasks';
import { WebhooksModule } from '#webhooks';
import { DeliveryProcessor, StepProcessor } from './processors.js';
import { Sweeper } from './sweeper.js';
import { Workflows } from './workflows.js';

@Module({
  imports: [FindAllModule, RetentionModule, RunsModule, TasksModule, WebhooksModule],
  providers: [Workflows, StepProcessor, DeliveryProcessor, Sweeper],
})
class WorkerModule {}

export function startWorker(settings: Settings, databaseUrl: string): Promise<{ close(): Promise<void> }> {
  return NestFactory.createApplicationContext(
    { module: WorkerModule, imports: [PlatformModule.forRoot(settings, databaseUrl, 'worker')] },
    { abortOnError: false, logger: new Log(settings).forNest() },
  );
}
