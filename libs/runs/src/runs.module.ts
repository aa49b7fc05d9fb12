import { Module } from '@nestjs/common';
import { BacklogGauges } from './backlog-gauges.service.js';
import { EventFeeds } from './events/event-feeds.js';
import { RunStream } from './events/run-stream.service.js';
import { IdempotencyRecords } from './idempotency-records.service.js';
import { RunSweeper } from './run-sweeper.service.js';
import { RunTools } from './run-tools.service.js';
import { Claims } from './steps/claims.service.js';

const SERVICES = [BacklogGauges, Claims, EventFeeds, IdempotencyRecords, RunStream, RunSweeper, RunTools];

@Module({ providers: SERVICES, exports: SERVICES })
export class RunsModule {}
