import { Module } from '@nestjs/common';
import { CollectionsModule } from '#collections';
import { FindAllModule } from '#findall';
import { WebhooksModule } from '#webhooks';
import { MonitorControl } from './monitor-control.service.js';
import { MonitorReader } from './monitor-reader.service.js';
import { RoundEnding } from './round-ending.service.js';
import { RoundPlanner } from './round-planner.service.js';
import { RoundStarting } from './round-starting.service.js';

const EXPORTED = [MonitorControl, MonitorReader, RoundEnding, RoundStarting];

@Module({
  imports: [CollectionsModule, FindAllModule, WebhooksModule],
  providers: [...EXPORTED, RoundPlanner],
  exports: EXPORTED,
})
export class MonitorsModule {}
