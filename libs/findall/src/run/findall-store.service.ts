import { Injectable } from '@nestjs/common';
import { type RunKind, RunStore, RunTools } from '#runs';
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
  constructor(tools: RunTools) {
    super(FINDALL, tools);
  }
}
