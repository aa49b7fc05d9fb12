import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { BillingModule } from '#billing';
import { FindAllModule } from '#findall';
import { MonitorClock, MonitorsModule } from '#monitors';
import { Log, PlatformModule, type Settings } from '#platform';
import { ResearchModule } from '#research';
import { RetentionModule } from '#retention';
import { RunsModule } from '#runs';
import { TasksModule } from '#tasks';
import { WebhooksModule } from '#webhooks';
import { DeliveryProcessor, StepProcessor } from './processors.js';
import { Sweeper } from './sweeper.js';
import { Workflows } from './workflows.js';

@Module({
  imports: [BillingModule, FindAllModule, ResearchModule, RunsModule, TasksModule, WebhooksModule],
  providers: [Workflows, StepProcessor, DeliveryProcessor, Sweeper],
})
class WorkerModule {}

@Module({ imports: [MonitorsModule, RetentionModule], providers: [MonitorClock] })
class CalendarModule {}

/** A `brief` worker lives for one command, so it starts nothing that the calendar asks for. */
export function startWorker(
  settings: Settings,
  databaseUrl: string,
  { brief = false } = {},
): Promise<{ close(): Promise<void> }> {
  return NestFactory.createApplicationContext(
    {
      module: WorkerModule,
      imports: [PlatformModule.forRoot(settings, databaseUrl, 'worker'), ...(brief ? [] : [CalendarModule])],
    },
    { abortOnError: false, logger: new Log(settings).forNest() },
  );
}
