import { Injectable } from '@nestjs/common';
import { Database, JobQueue, Settings } from '#platform';
import { type RunKind, RunStore } from '#runs';
import { advance } from './advance.js';
import type { Run } from './run.js';
import { presentRun } from './wire.js';

const FINDALL: RunKind<Run> = {
  prefix: 'findall',
  idName: 'findall_id',
  statusEvent: (run) => ({ type: 'findall.status', data: presentRun(run) }),
  advance,
};

@Injectable()
export class FindAllStore extends RunStore<Run> {
  constructor(db: Database, jobs: JobQueue, settings: Settings) {
    super(FINDALL, db, jobs, settings);
  }
}
