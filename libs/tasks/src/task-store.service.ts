import { Injectable } from '@nestjs/common';
import { countSteps, releaseSteps, type RunKind, RunStore, RunTools, topUp, withdrawSteps } from '#runs';
import { presentTask, type Task } from './task.js';

const TASK: RunKind<Task> = {
  prefix: 'trun',
  idName: 'run_id',
  statusEvent: (task) => ({ type: 'task_run.state', run: presentTask(task), output: task.output }),

  // A task has one step at a time, and each owes the next.
  async advance(change) {
    const { tx, run } = change;
    if (run.halting) await withdrawSteps(tx, run.id, []);
    const backlog = await countSteps(tx, run.id);
    if (run.output) change.setStatus('completed');
    else if (!run.halting) return releaseSteps(tx, run.id, topUp(backlog, 1));
    else if (backlog.every(({ open }) => open === 0)) change.setStatus('failed', run.stoppedBy);
    return [];
  },
};

@Injectable()
export class TaskStore extends RunStore<Task> {
  constructor(tools: RunTools) {
    super(TASK, tools);
  }
}
