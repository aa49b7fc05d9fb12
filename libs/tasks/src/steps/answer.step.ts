import { Injectable } from '@nestjs/common';
import { Sources } from '#collections';
import type { WorkContext } from '#contract';
import { effortOfProcessor, Researcher } from '#inquiries';
import type { Settle, Step, StepHandler } from '#runs';
import { fieldsOf, outputOf, requestOf } from '../question.js';
import type { Task } from '../task.js';
import type { Gathered } from './gather.step.js';

/** A task is one subject where a run is hundreds, so it can afford to show the model this many times as much. */
const READING_FACTOR = 3;

@Injectable()
export class AnswerStep implements StepHandler<Task> {
  constructor(
    private readonly researcher: Researcher,
    private readonly sources: Sources,
  ) {}

  async perform({ input }: Step<Gathered>, task: Task, context: WorkContext): Promise<Settle<Task>> {
    const { frame, shape, sources } = input;
    const { assignment } = task;
    const effort = effortOfProcessor(assignment.processor);
    const texts = await this.sources.read(sources.map(({ id }) => id));
    const { findings, toolCalls } = await this.researcher.answer(
      {
        scope: task,
        subject: {
          name: frame.name,
          url: frame.url,
          entityType: frame.kind ?? 'topic',
          request: requestOf(assignment),
        },
        isTopic: frame.kind === null,
        fields: fieldsOf(shape),
        effort: { ...effort, passageChars: effort.passageChars * READING_FACTOR },
        evidence: texts.map((source) => ({ source, own: sources.some(({ id, own }) => own && id === source.id) })),
        mcpServers: assignment.mcp_servers,
      },
      context,
    );

    return (change) => {
      for (const { server_name, tool_name } of toolCalls)
        change.emit({ type: 'task_run.progress_msg.tool_call', message: `Called ${tool_name} on ${server_name}.` });
      const missing = findings.filter(({ value }) => value === null).length;
      const message = `Found ${findings.length - missing} of ${findings.length} values.`;
      change.emit({ type: 'task_run.progress_msg.result', message });
      if (missing === findings.length)
        change.warn({ type: 'not_found', message: 'The sources gave no answer. The basis says why.' });
      change.run.output = outputOf(shape, findings, assignment.mcp_servers.length > 0 ? toolCalls : null);
    };
  }
}
