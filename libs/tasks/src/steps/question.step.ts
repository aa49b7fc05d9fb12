import { Injectable } from '@nestjs/common';
import { Sources } from '#collections';
import type { WorkContext } from '#contract';
import type { Frame } from '#judges';
import { Database } from '#platform';
import { effortOfProcessor, type Finding, notLookedUp, Researcher } from '#research';
import type { Settle, Step, StepHandler } from '#runs';
import { fieldsOf, planOf, type Shape, subjectOf } from '../question.js';
import { TaskSearch } from '../task-search.service.js';
import { framingOf, type Task } from '../task.js';
import { goOn } from './go-on.js';

interface Asked {
  id: bigint;
  question: string;
  frame: Frame;
}

/** Enough for a long article to go whole. */
const READING_FACTOR = 2;

/** Researches one of a task's questions, with searches and a subject of its own. */
@Injectable()
export class QuestionStep implements StepHandler<Task, 'question'> {
  constructor(
    private readonly db: Database,
    private readonly search: TaskSearch,
    private readonly researcher: Researcher,
    private readonly sources: Sources,
  ) {}

  async perform(step: Step<'question'>, task: Task, context: WorkContext): Promise<Settle<Task>> {
    const asked = await this.questionOf(step);
    const whole = framingOf(task).frame;
    // The site that the request gave is still the subject's.
    const frame = asked.frame.name === whole.name ? { ...asked.frame, url: whole.url } : asked.frame;
    const effort = effortOfProcessor(task.assignment.processor);
    const { queries, evidence } = await this.search.search(step, task, frame, context);
    const earlier = await this.sources.read(task.evidence.map(({ id }) => id));
    const shape = shapeOf(asked);
    const { findings } = await this.researcher.answer(
      {
        scope: task,
        subject: subjectOf(frame, asked.question),
        fields: fieldsOf(shape),
        plan: planOf(shape, frame),
        effort: { ...effort, passageChars: effort.passageChars * READING_FACTOR },
        evidence: [...evidence, ...earlier.map((source) => ({ source, own: false }))],
      },
      context,
    );
    return record(asked, findings, queries);
  }

  /** One question that fails leaves the others their answers. */
  async giveUp(step: Step<'question'>, cause: string): Promise<Settle<Task>> {
    const asked = await this.questionOf(step);
    const findings = fieldsOf(shapeOf(asked)).map((field) => notLookedUp(field, cause));
    return async (change) => {
      change.warn({ type: 'unanswered', message: `Some questions could not be looked up. ${cause}` });
      await record(asked, findings, [])(change);
    };
  }

  private questionOf({ input }: Step<'question'>): Promise<Asked> {
    return this.db.taskQuestion.findUniqueOrThrow({ where: { id: BigInt(input.questionId) } });
  }
}

function shapeOf({ question }: Asked): Shape {
  return { type: 'text', name: 'answer', description: `${question} Answer briefly, one fact a sentence.` };
}

function record({ id, frame }: Asked, findings: Finding[], queries: string[]): Settle<Task> {
  return async (change) => {
    change.cite(findings);
    for (const query of queries) change.emit({ type: 'task_run.progress_msg.search', message: query });
    const isFound = findings.some(({ value }) => value !== null);
    change.emit({
      type: 'task_run.progress_msg.result',
      message: `Found ${isFound ? 'an answer' : 'nothing'} on ${frame.name}.`,
    });
    await change.tx.taskQuestion.updateMany({ where: { id }, data: { finding: findings[0] } });
    await goOn(change);
  };
}
