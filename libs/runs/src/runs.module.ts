import { Module } from '@nestjs/common';
import { BillingModule } from '#billing';
import { Claims } from './claims.service.js';
import { Receipts } from './receipts.service.js';
import { RunStream } from './run-stream.service.js';
import { RunSweeper } from './run-sweeper.service.js';
import { RunTools } from './run-tools.service.js';
import { StepRunner } from './step-runner.service.js';

const SERVICES = [Claims, Receipts, RunStream, RunSweeper, RunTools, StepRunner];

@Module({ imports: [BillingModule], providers: SERVICES, exports: SERVICES })
export class RunsModule {}
