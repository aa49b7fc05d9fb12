import { Injectable } from '@nestjs/common';
import type { WorkContext } from '#contract';
import { draftOutputSchema } from '#judges';
import { effortOfProcessor, Judges } from '#research';
import type { Settle, Step, StepHandler } from '#runs';
import { briefOf, requestOf, type Shape, textShape } from '../question.js';
import type { Task } from '../task.js';

/** Works out what the task is about, what to search for, and what its answer will look like. */
@Injectable()
export class FrameStep implements StepHandler<Task, 'frame'> {
  constructor(private readonly judges: Judges) {}

  async perform(_step: Step, task: Task, context: WorkContext): Promise<Settle<Task>> {
    const { assignment } = task;
    const effort = effortOfProcessor(assignment.processor);
    const request = requestOf(assignment);
    const structured = await this.structure(task, request, context);
    const brief = briefOf(assignment, structured);
    const frame = await this.judges.for(effort).frame(brief, effort.breadth, context);
    const shape = structured ?? textShape(assignment, frame);

    return async (change) => {
      const wanted = structured ? brief.fields.map(({ name }) => name).join(', ') : 'an answer in text';
      change.emit({ type: 'task_run.progress_msg.plan', message: `Researching ${frame.name} for ${wanted}.` });
      change.run.frame = frame;
      change.run.shape = shape;
      await change.enqueue([{ kind: 'gather' }]);
    };
  }

  /** Null for an answer in text. */
  private async structure({ assignment }: Task, request: string, context: WorkContext): Promise<Shape | null> {
    const tier = effortOfProcessor(assignment.processor).model;
    // With no spec at all, Parallel gives text below its pro processor.
    const spec = assignment.task_spec?.output_schema ?? (tier === 'pro' ? { type: 'auto' } : null);
    if (spec?.type === 'json') return { type: 'json', schema: spec.json_schema, drafted: false };
    if (spec?.type !== 'auto') return null;
    const { client } = this.judges;
    if (client) {
      return { type: 'json', schema: await draftOutputSchema({ request }, { client, tier }, context), drafted: true };
    }
    context.warn({
      type: 'rules_judge',
      message: 'Only a model can choose fields, and none is set, so the output is text.',
    });
    return null;
  }
}
