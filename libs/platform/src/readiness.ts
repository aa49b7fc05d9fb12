import { setTimeout as delay } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { Database } from './database.js';
import { JobQueue } from './job-queue.js';

const PATIENCE_MS = 3_000;

@Injectable()
export class Readiness {
  constructor(
    private readonly db: Database,
    private readonly jobs: JobQueue,
  ) {}

  async unreachable(): Promise<('database' | 'queue')[]> {
    const [database, queue] = await Promise.all([answers(this.db.$queryRaw`SELECT 1`), answers(this.jobs.ping())]);
    return [...(database ? [] : ['database' as const]), ...(queue ? [] : ['queue' as const])];
  }
}

// A Redis client that is reconnecting neither answers nor fails.
function answers(request: Promise<unknown>): Promise<boolean> {
  return Promise.race([
    request.then(
      () => true,
      () => false,
    ),
    delay(PATIENCE_MS, false, { ref: false }),
  ]);
}
