import { OnWorkerEvent, Processor, WorkerHost } from '@nestjs/bullmq';
import type { BeforeApplicationShutdown, OnApplicationBootstrap } from '@nestjs/common';
import type { Job } from 'bullmq';
import { isDatabaseOutage, type JobData, JobQueue, Log, QUEUES, Settings } from '#platform';
import { Claims } from '#runs';
import { WebhookSender } from '#webhooks';
import { Workflows } from './workflows.js';

// Retries are the rows' business. BullMQ's lock matters only for a job whose worker died before claiming the row.
// After a refused connection BullMQ would by default take no job for 15 s, however soon the server was back.
const OPTIONS = { lockDuration: 10_000, stalledInterval: 5_000, runRetryDelay: 1_000 };

/** How long a stopping worker lets its steps finish before it aborts them and hands them back. */
const DRAIN_MS = 20_000;

abstract class LoggingProcessor extends WorkerHost implements OnApplicationBootstrap {
  constructor(
    private readonly jobs: JobQueue,
    private readonly log: Log,
  ) {
    super();
  }

  onApplicationBootstrap(): Promise<void> {
    return this.jobs.requireStarted(this.worker);
  }

  @OnWorkerEvent('failed')
  onFailed(_job: Job | undefined, error: Error): void {
    this.log[isDatabaseOutage(error) ? 'warn' : 'error']('A job failed, and will be queued again', error);
  }

  @OnWorkerEvent('error')
  onError(error: Error): void {
    this.log.warn('The queue reported an error', error);
  }
}

@Processor(QUEUES.steps, OPTIONS)
export class StepProcessor extends LoggingProcessor implements BeforeApplicationShutdown {
  constructor(
    private readonly workflows: Workflows,
    private readonly claims: Claims,
    private readonly settings: Settings,
    jobs: JobQueue,
    log: Log,
  ) {
    super(jobs, log);
  }

  process(job: Job<JobData>): Promise<void> {
    return this.workflows.runStep(job.data.id);
  }

  override onApplicationBootstrap(): Promise<void> {
    this.worker.concurrency = this.settings.workerConcurrency;
    return super.onApplicationBootstrap();
  }

  async beforeApplicationShutdown(): Promise<void> {
    const timer = setTimeout(() => this.claims.abortAll(), DRAIN_MS);
    await this.worker.close();
    clearTimeout(timer);
  }
}

/** Deliveries have a queue of their own, so that they never wait behind steps. A job does not wait for the receiver. */
@Processor(QUEUES.deliveries, { ...OPTIONS, concurrency: 8 })
export class DeliveryProcessor extends LoggingProcessor implements BeforeApplicationShutdown {
  constructor(
    private readonly sender: WebhookSender,
    jobs: JobQueue,
    log: Log,
  ) {
    super(jobs, log);
  }

  process(job: Job<JobData>): Promise<void> {
    return this.sender.send(job.data.id);
  }

  async beforeApplicationShutdown(): Promise<void> {
    await Promise.all([this.worker.close(), this.sender.drain()]);
  }
}
