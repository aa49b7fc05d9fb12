import { Injectable } from '@nestjs/common';
import { Prisma } from '#platform';
import { countSteps, isHalting, releaseSteps, RunStore, RunTools, type RunType, topUp, withdrawSteps } from '#runs';
import { presentTask, type Task } from './task.js';

const TASK: RunType<Task> = {
  kind: 'task',
  prefix: 'trun',
  idName: 'run_id',
  table: { name: 'tasks', fields: Object.values(Prisma.TaskScalarFieldEnum) },
  statusEvent: (task) => ({ type: 'task_run.state', run: presentTask(task), output: task.output }),

  // A task has one step at a time, and each enqueues the next.
  async advance(change) {
    const { tx, run } = change;
    if (isHalting(run)) await withdrawSteps(tx, run.id, []);
    const backlog = await countSteps(tx, run.id);
    if (run.output) change.apply({ kind: 'end', status: 'completed', reason: null });
    else if (!isHalting(run)) return releaseSteps(tx, run.id, topUp(backlog, 1));
    else if (backlog.every(({ open }) => open === 0))
      change.apply({ kind: 'end', status: 'failed', reason: run.terminationReason, error: run.error });
    return [];
  },
};

@Injectable()
export class TaskStore extends RunStore<Task> {
  constructor(tools: RunTools) {
    super(TASK, tools);
  }
}
