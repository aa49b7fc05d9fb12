import { setTimeout as delay } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { Database } from './database.js';
import { JobQueue } from './job-queue.js';
import { Settings } from './settings/settings.js';

const PATIENCE_MS = 3_000;

@Injectable()
export class Readiness {
  constructor(
    private readonly db: Database,
    private readonly jobs: JobQueue,
    private readonly settings: Settings,
  ) {}

  /** What does not answer, with the setting that names it. */
  async unreachable(): Promise<string[]> {
    const [database, queue] = await Promise.all([answers(this.db.$queryRaw`SELECT 1`), answers(this.jobs.ping())]);
    const { databaseUrl, redisUrl } = this.settings;
    return [
      ...(database ? [] : [databaseUrl ? 'database at DATABASE_URL' : 'database']),
      ...(queue ? [] : [redisUrl ? 'queue at REDIS_URL' : 'queue']),
    ];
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
