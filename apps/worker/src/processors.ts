import { OnWorkerEvent, Processor, WorkerHost } from '@nestjs/bullmq';
import type { BeforeApplicationShutdown, OnApplicationBootstrap } from '@nestjs/common';
import type { Job } from 'bullmq';
import { type JobData, Log, QUEUES, Settings } from '#platform';
import { Claims } from '#runs';
import { WebhookSender } from '#webhooks';
import { Workflows } from './workflows.js';

// Retries are the rows' business. BullMQ's lock matters only for a job whose worker died before claiming the row.
const OPTIONS = { lockDuration: 10_000, stalledInterval: 5_000 };

/** How long a stopping worker lets its steps finish before it aborts them and hands them back. */
const DRAIN_MS = 5_000;

abstract class LoggingProcessor extends WorkerHost {
  constructor(private readonly log: Log) {
    super();
  }

  @OnWorkerEvent('failed')
  onFailed(_job: Job | undefined, error: Error): void {
    this.log.error('A job failed, and will be queued again', error);
  }

  @OnWorkerEvent('error')
  onError(error: Error): void {
    this.log.warn('The queue reported an error', error);
  }
}

@Processor(QUEUES.steps, OPTIONS)
export class StepProcessor extends LoggingProcessor implements OnApplicationBootstrap, BeforeApplicationShutdown {
  constructor(
    private readonly workflows: Workflows,
    private readonly claims: Claims,
    private readonly settings: Settings,
    log: Log,
  ) {
    super(log);
  }

  process(job: Job<JobData>): Promise<void> {
    return this.workflows.runStep(job.data.id);
  }

  onApplicationBootstrap(): void {
    this.worker.concurrency = this.settings.workerConcurrency;
  }

  async beforeApplicationShutdown(): Promise<void> {
    const timer = setTimeout(() => this.claims.abortAll(), DRAIN_MS);
    await this.worker.close();
    clearTimeout(timer);
  }
}

/** Deliveries have a queue of their own, so that slow receivers never hold up a run. */
@Processor(QUEUES.deliveries, { ...OPTIONS, concurrency: 64 })
export class DeliveryProcessor extends LoggingProcessor implements BeforeApplicationShutdown {
  constructor(
    private readonly sender: WebhookSender,
    log: Log,
  ) {
    super(log);
  }

  process(job: Job<JobData>): Promise<void> {
    return this.sender.send(job.data.id);
  }

  async beforeApplicationShutdown(): Promise<void> {
    await this.worker.close();
  }
}
