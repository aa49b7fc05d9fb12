import { Injectable } from '@nestjs/common';
import type { StepHandlers, Workflow } from '#runs';
import { AnswerStep } from './steps/answer.step.js';
import { FrameStep } from './steps/frame.step.js';
import { GatherStep } from './steps/gather.step.js';
import { QuestionStep } from './steps/question.step.js';
import { SplitStep } from './steps/split.step.js';
import { TaskStore } from './task-store.service.js';
import type { Task } from './task.js';

/** Several steps rather than one, so that a crash repeats only the calls of one. */
@Injectable()
export class TaskWorkflow implements Workflow<Task> {
  readonly handlers: StepHandlers<Task>;

  constructor(
    readonly store: TaskStore,
    frame: FrameStep,
    gather: GatherStep,
    split: SplitStep,
    question: QuestionStep,
    answer: AnswerStep,
  ) {
    this.handlers = { frame, gather, split, question, answer };
  }

  wants(task: Task): boolean {
    return task.terminationReason === null;
  }
}
