import { Injectable } from '@nestjs/common';
import type { WorkContext } from '#contract';
import { effortOfProcessor, Judges } from '#research';
import type { Settle, Step, StepHandler } from '#runs';
import { depthOf, NOT_BEGUN, notesOf } from '../investigation.js';
import { briefOf } from '../question.js';
import type { Task } from '../task.js';
import type { Gathered } from './gather.step.js';
import { goOn } from './go-on.js';

/** Splits the request into questions about one subject each, and later follows up what they found. */
@Injectable()
export class PlanStep implements StepHandler<Task> {
  constructor(private readonly judges: Judges) {}

  async perform({ input }: Step<Gathered>, { assignment }: Task, context: WorkContext): Promise<Settle<Task>> {
    const { investigation = NOT_BEGUN, shape } = input;
    const left = (depthOf(assignment.processor)?.questions ?? 0) - investigation.done.length;
    const judge = this.judges.for(effortOfProcessor(assignment.processor));
    const chosen = (await judge.split?.(briefOf(assignment, shape), notesOf(investigation), left, context)) ?? [];
    const pending = chosen.filter(({ question }) => !investigation.done.some((one) => one.question === question));

    return async (change) => {
      if (pending.length === 0) return change.owe([{ kind: 'answer', input: { ...input, investigation } }]);
      for (const { question } of pending) change.emit({ type: 'task_run.progress_msg.plan', message: question });
      await goOn(change, input, { ...investigation, pending, rounds: investigation.rounds + 1 });
    };
  }

  /** What has been found is worth an answer. */
  giveUp({ input }: Step<Gathered>, cause: string): Settle<Task> {
    return (change) => {
      change.warn({ type: 'unanswered', message: `The research ended early. ${cause}` });
      return change.owe([{ kind: 'answer', input }]);
    };
  }
}
