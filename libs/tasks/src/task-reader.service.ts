import { Injectable } from '@nestjs/common';
import {
  type DeliveryPage,
  NotFoundError,
  type PageRequest,
  NotReadyError,
  type TaskInput,
  type TaskResult,
  type TaskRun,
} from '#contract';
import { type Cursor, type RunRef, RunStream, type Subscription } from '#runs';
import { Deliveries } from '#webhooks';
import { TaskStore } from './task-store.service.js';
import { presentInput, presentTask } from './task.js';

@Injectable()
export class TaskReader {
  constructor(
    private readonly store: TaskStore,
    private readonly stream: RunStream,
    private readonly outbox: Deliveries,
  ) {}

  async status(ref: RunRef): Promise<TaskRun> {
    return presentTask(await this.store.find(ref));
  }

  async input(ref: RunRef): Promise<TaskInput> {
    return presentInput(await this.store.find(ref));
  }

  /** Waits for the task to end, until `patience` is aborted. */
  async result(ref: RunRef, patience: AbortSignal): Promise<TaskResult> {
    await this.stream.untilEnded(this.store, ref, patience);
    const task = await this.store.find(ref);
    const run = presentTask(task);
    if (task.output) return { run, output: task.output };
    if (run.error) throw new NotFoundError(`The task failed, so it has no result. ${run.error.message}`);
    throw new NotReadyError(`The task is still ${run.status}. Ask again.`);
  }

  events(ref: RunRef, cursor: Cursor): Promise<Subscription> {
    return this.stream.subscribe(this.store, ref, cursor);
  }

  async deliveries(ref: RunRef, page: PageRequest): Promise<DeliveryPage> {
    return this.outbox.list((await this.store.find(ref)).id, page);
  }
}
