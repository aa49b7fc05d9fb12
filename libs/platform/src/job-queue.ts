import { InjectQueue } from '@nestjs/bullmq';
import { Injectable } from '@nestjs/common';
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

@Injectable()
export class JobQueue {
  private readonly queues: Record<QueueName, Queue<JobData>>;

  constructor(
    @InjectQueue(QUEUES.steps) steps: Queue<JobData>,
    @InjectQueue(QUEUES.deliveries) deliveries: Queue<JobData>,
    private readonly log: Log,
    { redisUrl }: Settings,
  ) {
    this.queues = { steps, deliveries };
    const message = redisUrl ? 'The queue at REDIS_URL is unreachable' : 'The queue is unreachable';
    for (const queue of [steps, deliveries]) queue.on('error', (error) => log.warn(message, error));
  }

  /** Neither waits nor fails: the rows are already committed, and the sweeper queues any that get no job. */
  wake(name: QueueName, rows: DueRow[], delayMs = 0): void {
    if (rows.length === 0) return;
    const jobs = rows.map(({ id, turn }) => ({
      name,
      data: { id },
      // BullMQ ignores a second job with the same id, and refuses ids that are integers or hold a colon.
      opts: { jobId: `row-${id}-${turn}`, delay: delayMs, removeOnComplete: true, removeOnFail: true },
    }));
    this.queues[name].addBulk(jobs).catch((error: unknown) => this.log.warn('Could not queue jobs', error));
  }

  async ping(): Promise<void> {
    await this.queues.steps.isPaused();
  }
}
