import { Module } from '@nestjs/common';
import { Claims } from './claims.service.js';
import { RunStream } from './run-stream.service.js';
import { RunSweeper } from './run-sweeper.service.js';
import { StepRunner } from './step-runner.service.js';

const SERVICES = [Claims, RunStream, RunSweeper, StepRunner];

@Module({ providers: SERVICES, exports: SERVICES })
export class RunsModule {}
