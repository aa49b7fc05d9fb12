import { Module } from '@nestjs/common';
import { Claims } from './claims.service.js';
import { Receipts } from './receipts.service.js';
import { RunStream } from './run-stream.service.js';
import { RunSweeper } from './run-sweeper.service.js';
import { RunTools } from './run-tools.service.js';

const SERVICES = [Claims, Receipts, RunStream, RunSweeper, RunTools];

@Module({ providers: SERVICES, exports: SERVICES })
export class RunsModule {}
