import { InjectQueue } from '@nestjs/bullmq';
import { Injectable, type OnModuleInit } from '@nestjs/common';
import type { Queue } from 'bullmq';
import { Log } from './log.js';
import { Settings } from './settings/settings.js';

/** A queue is named after the table whose rows its jobs point to. */
export const QUEUES = { steps: 'steps', deliveries: 'deliveries' } as const;
type QueueName = keyof typeof QUEUES;

export interface JobData {
  id: string;
}

/** A row that has work due. The turn changes whenever the row needs a new job. */
export interface DueRow extends JobData {
  turn: number;
}

/** A Redis client keeps every command while it reconnects, so only so many jobs are left in its hands. */
export const MAX_UNSENT_JOBS = 10_000;

@Injectable()
export class JobQueue implements OnModuleInit {
  private readonly queues: Record<QueueName, Queue<JobData>>;
  private readonly unsent = new Set<string>();
  private readonly inPostgres: boolean;

  constructor(
    @InjectQueue(QUEUES.steps) steps: Queue<JobData>,
    @InjectQueue(QUEUES.deliveries) deliveries: Queue<JobData>,
    private readonly log: Log,
    { redisUrl }: Settings,
  ) {
    this.queues = { steps, deliveries };
    this.inPostgres = !redisUrl;
    const message = redisUrl ? 'The queue at REDIS_URL is unreachable' : 'The queue is unreachable';
    for (const queue of [steps, deliveries]) queue.on('error', (error) => log.warn(message, error));
  }

  async onModuleInit(): Promise<void> {
    await this.requireStarted(...Object.values(this.queues));
  }

  /**
   * BullMQ's Postgres back end sets itself up once, and stays broken if that fails, so the process must not start.
   * Its Redis client keeps trying, and is not waited for.
   */
  async requireStarted(...clients: { waitUntilReady(): Promise<unknown> }[]): Promise<void> {
    if (this.inPostgres) await Promise.all(clients.map((client) => client.waitUntilReady()));
  }

  /** Neither waits nor fails: the rows are already committed, and the sweeper queues any that get no job. */
  wake(name: QueueName, rows: DueRow[], delayMs = 0): void {
    const jobs = rows
      .map(({ id, turn }) => ({
        name,
        data: { id },
        // BullMQ ignores a second job with the same id, and refuses ids that are integers or hold a colon.
        opts: {
          jobId: `row-${encodeURIComponent(id)}-${turn}`,
          delay: delayMs,
          removeOnComplete: true,
          removeOnFail: true,
        },
      }))
      .filter(({ opts }) => !this.unsent.has(opts.jobId))
      .slice(0, MAX_UNSENT_JOBS - this.unsent.size);
    if (jobs.length === 0) return;
    for (const { opts } of jobs) this.unsent.add(opts.jobId);
    void this.queues[name]
      .addBulk(jobs)
      .catch((error: unknown) => this.log.warn('Could not queue jobs', error))
      .finally(() => jobs.forEach(({ opts }) => this.unsent.delete(opts.jobId)));
  }

  async ping(): Promise<void> {
    await this.queues.steps.isPaused();
  }
}
