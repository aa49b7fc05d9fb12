import { Injectable } from '@nestjs/common';
import { Database, Fleet, JobQueue, Log, Metrics, Settings } from '#platform';

/** What every kind of run's store works with. */
@Injectable()
export class RunTools {
  constructor(
    readonly db: Database,
    readonly jobs: JobQueue,
    readonly settings: Settings,
    readonly log: Log,
    readonly metrics: Metrics,
    readonly fleet: Fleet,
  ) {}
}
