import { Module } from '@nestjs/common';
import { APP_FILTER, APP_GUARD, APP_PIPE } from '@nestjs/core';
import { BillingModule } from '#billing';
import { CollectionsModule } from '#collections';
import { ExtractionModule } from '#extraction';
import { FindAllModule } from '#findall';
import { MonitorsModule } from '#monitors';
import { RunsModule } from '#runs';
import { TasksModule } from '#tasks';
import { WorkspacesModule } from '#workspaces';
import { CollectionsController } from './collections/collections.controller.js';
import { FindAllController } from './findall/findall.controller.js';
import { RunController } from './findall/run.controller.js';
import { HealthController } from './health.controller.js';
import { ApiKeyGuard } from './http/api-key.guard.js';
import { ErrorFilter } from './http/error.filter.js';
import { EventStreams } from './http/event-stream.js';
import { MetricsController } from './metrics.controller.js';
import { MonitorController } from './monitors/monitor.controller.js';
import { MonitorsController } from './monitors/monitors.controller.js';
import { ParseController } from './parse/parse.controller.js';
import { ResultsApiModule } from './results/results-api.module.js';
import { SchemasController } from './schemas/schemas.controller.js';
import { TasksController } from './tasks/tasks.controller.js';
import { InputPipe } from './validation/input.pipe.js';
import { TokensController } from './workspaces/tokens.controller.js';
import { WorkspacesController } from './workspaces/workspaces.controller.js';

@Module({
  imports: [
    BillingModule,
    FindAllModule,
    TasksModule,
    CollectionsModule,
    MonitorsModule,
    ExtractionModule,
    ResultsApiModule,
    RunsModule,
    WorkspacesModule,
  ],
  controllers: [
    FindAllController,
    RunController,
    MonitorsController,
    MonitorController,
    TasksController,
    CollectionsController,
    SchemasController,
    ParseController,
    WorkspacesController,
    TokensController,
    HealthController,
    MetricsController,
  ],
  providers: [
    EventStreams,
    { provide: APP_GUARD, useClass: ApiKeyGuard },
    { provide: APP_PIPE, useClass: InputPipe },
    { provide: APP_FILTER, useClass: ErrorFilter },
  ],
})
export class ApiModule {}
