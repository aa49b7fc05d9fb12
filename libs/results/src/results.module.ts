import { Module } from '@nestjs/common';
import { FindAllModule } from '#findall';
import { RunCandidates } from './run-candidates.service.js';
import { RunList } from './run-list.service.js';
import { RunRemoval } from './run-removal.service.js';

const SERVICES = [RunList, RunCandidates, RunRemoval];

@Module({ imports: [FindAllModule], providers: SERVICES, exports: SERVICES })
export class ResultsModule {}
