import { Injectable } from '@nestjs/common';
import type { WorkContext } from '#contract';
import { Database } from '#platform';
import { effortOfProcessor, Judges } from '#research';
import type { Settle, Step, StepHandler } from '#runs';
import { depthOf, investigationOf, notesOf } from '../investigation.js';
import { briefOf } from '../question.js';
import { framingOf, type Task } from '../task.js';
import { goOn } from './go-on.js';

/** Splits the request into questions about one subject each, and later follows up what they found. */
@Injectable()
export class SplitStep implements StepHandler<Task, 'split'> {
  constructor(
    private readonly db: Database,
    private readonly judges: Judges,
  ) {}

  async perform(_step: Step, task: Task, context: WorkContext): Promise<Settle<Task>> {
    const { assignment } = task;
    const investigation = await investigationOf(this.db, task);
    const left = (depthOf(assignment.processor)?.questions ?? 0) - investigation.done.length;
    const judge = this.judges.for(effortOfProcessor(assignment.processor));
    const brief = briefOf(assignment, framingOf(task).shape);
    const chosen = (await judge.split?.(brief, notesOf(investigation), left, context)) ?? [];
    const fresh = chosen.filter(({ question }) => !investigation.done.some((one) => one.question === question));

    return async (change) => {
      change.run.rounds++;
      if (fresh.length === 0) return change.enqueue([{ kind: 'answer' }]);
      for (const { question } of fresh) change.emit({ type: 'task_run.progress_msg.plan', message: question });
      await change.tx.taskQuestion.createMany({
        data: fresh.map(({ question, ...frame }) => ({ runId: task.id, question, frame })),
      });
      await goOn(change);
    };
  }

  /** What has been found is worth an answer. */
  giveUp(_step: Step, cause: string): Settle<Task> {
    return (change) => {
      change.warn({ type: 'unanswered', message: `The research ended early. ${cause}` });
      return change.enqueue([{ kind: 'answer' }]);
    };
  }
}
