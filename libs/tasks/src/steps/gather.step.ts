import { Injectable } from '@nestjs/common';
import type { WorkContext } from '#contract';
import type { Settle, Step, StepHandler } from '#runs';
import { TaskSearch } from '../task-search.service.js';
import { framingOf, type Task } from '../task.js';
import { goOn } from './go-on.js';
import { progressEvent } from './progress.js';

/** Runs the task's first searches. */
@Injectable()
export class GatherStep implements StepHandler<Task, 'gather'> {
  constructor(private readonly search: TaskSearch) {}

  async perform(step: Step, task: Task, context: WorkContext): Promise<Settle<Task>> {
    const { queries, evidence, unread } = await this.search.search(step, task, framingOf(task).frame, context);

    return async (change) => {
      for (const query of queries) change.emit({ type: 'task_run.progress_msg.search', message: query });
      const read = evidence.map(({ source }) => source.url);
      change.emit(progressEvent(50, read, unread));
      change.run.evidence = evidence.map(({ source, own }) => ({ id: source.id, own }));
      change.run.unreadResults = unread;
      change.keepSources(evidence.map(({ source }) => source.id));
      await goOn(change);
    };
  }
}
