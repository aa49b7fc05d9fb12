import { Injectable } from '@nestjs/common';
import { Sources } from '#collections';
import type { WorkContext } from '#contract';
import type { Subquestion } from '#judges';
import { effortOfProcessor, type Finding, notLookedUp, Researcher } from '#research';
import type { Settle, Step, StepHandler } from '#runs';
import { NOT_BEGUN } from '../investigation.js';
import { fieldsOf, planOf, type Shape, subjectOf } from '../question.js';
import { TaskSearch } from '../task-search.service.js';
import type { Task } from '../task.js';
import type { Gathered } from './gather.step.js';
import { goOn } from './go-on.js';

/** Enough for a long article to go whole. */
const READING_FACTOR = 2;

/** Researches the next of a task's questions, with searches and a subject of its own. */
@Injectable()
export class ExploreStep implements StepHandler<Task> {
  constructor(
    private readonly search: TaskSearch,
    private readonly researcher: Researcher,
    private readonly sources: Sources,
  ) {}

  async perform({ input }: Step<Gathered>, task: Task, context: WorkContext): Promise<Settle<Task>> {
    const asked = nextIn(input);
    // The site that the request gave is still the subject's.
    const frame = asked.name === input.frame.name ? { ...asked, url: input.frame.url } : asked;
    const effort = effortOfProcessor(task.assignment.processor);
    const { queries, evidence } = await this.search.search(task, frame, context);
    const earlier = await this.sources.read(input.sources.map(({ id }) => id));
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
    return record(input, findings, queries);
  }

  /** One question that fails leaves the others their answers. */
  giveUp({ input }: Step<Gathered>, cause: string): Settle<Task> {
    const findings = fieldsOf(shapeOf(nextIn(input))).map((field) => notLookedUp(field, cause));
    return async (change) => {
      change.warn({ type: 'unanswered', message: `Some questions could not be looked up. ${cause}` });
      await record(input, findings, [])(change);
    };
  }
}

function nextIn({ investigation }: Gathered): Subquestion {
  const [next] = investigation?.pending ?? [];
  if (!next) throw new Error('An explore step has no question.');
  return next;
}

function shapeOf({ question }: Subquestion): Shape {
  return { type: 'text', name: 'answer', description: `${question} Answer briefly, one fact a sentence.` };
}

function record(input: Gathered, findings: Finding[], queries: string[]): Settle<Task> {
  const { rounds, pending, done } = input.investigation ?? NOT_BEGUN;
  const { name, question } = nextIn(input);
  return (change) => {
    change.cite(findings);
    for (const query of queries) change.emit({ type: 'task_run.progress_msg.search', message: query });
    const isFound = findings.some(({ value }) => value !== null);
    change.emit({
      type: 'task_run.progress_msg.result',
      message: `Found ${isFound ? 'an answer' : 'nothing'} on ${name}.`,
    });
    const answered = findings.map((finding) => ({ question, finding }));
    return goOn(change, input, { rounds, pending: pending.slice(1), done: [...done, ...answered] });
  };
}
