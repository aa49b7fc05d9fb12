import { Injectable } from '@nestjs/common';
import { Prisma } from '#platform';
import { RunStore, RunTools, type RunType } from '#runs';
import { CONDITIONS_OF_RUN } from '../conditions/conditions.js';
import { ENRICHMENTS_OF_RUN } from '../enrichment/enrichments.js';
import { presentRun } from '../results/wire.js';
import { advance } from '../scheduling/advance.js';
import type { Run } from './run.js';

const FINDALL: RunType<Run> = {
  kind: 'findall',
  prefix: 'findall',
  idName: 'findall_id',
  table: {
    name: 'findall_runs',
    fields: Object.values(Prisma.FindAllRunScalarFieldEnum),
    related: Prisma.sql`${CONDITIONS_OF_RUN} AS conditions, ${ENRICHMENTS_OF_RUN} AS enrichments`,
  },
  statusEvent: (run) => ({ type: 'findall.status', data: presentRun(run) }),
  advance,
};

@Injectable()
export class FindAllStore extends RunStore<Run> {
  constructor(tools: RunTools) {
    super(FINDALL, tools);
  }
}
