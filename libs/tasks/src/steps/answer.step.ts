import { Injectable } from '@nestjs/common';
import { Sources } from '#collections';
import { RULES_JUDGE, type WorkContext } from '#contract';
import { Database } from '#platform';
import { effortOfProcessor, Researcher } from '#research';
import type { Settle, Step, StepHandler } from '#runs';
import { investigationOf, notesOf, unanswered } from '../investigation.js';
import { outputOf } from '../output.js';
import { fieldsOf, planOf, requestOf, subjectOf } from '../question.js';
import { framingOf, type Task } from '../task.js';
import { progressEvent } from './progress.js';

/** A task is one subject where a run is hundreds, so it can afford to show the model this many times as much. */
const READING_FACTOR = 3;

const NO_ANSWER = 'The sources gave no answer. The basis says why.';
const NEEDS_MODEL =
  'No model is set, so a task can only look up labelled fields of one named thing, as in "What is the capital of Mali?". ' +
  'Set OPENAI_API_KEY or OPENAI_BASE_URL to ask anything else.';

@Injectable()
export class AnswerStep implements StepHandler<Task, 'answer'> {
  constructor(
    private readonly db: Database,
    private readonly researcher: Researcher,
    private readonly sources: Sources,
  ) {}

  async perform(_step: Step, task: Task, context: WorkContext): Promise<Settle<Task>> {
    const { assignment, evidence: sources, unreadResults: unread } = task;
    const { frame, shape } = framingOf(task);
    const investigation = task.rounds > 0 ? await investigationOf(this.db, task) : undefined;
    const effort = effortOfProcessor(assignment.processor);
    // The questions have had their own follow-ups.
    const followUps = investigation?.done.length ? 0 : effort.followUps;
    // The first searches were for the whole request, and found much that the questions have since shown to be beside it.
    const isInformed = frame.kind === null && investigation?.done.some(({ finding }) => finding.value !== null);
    const texts = await this.sources.read(isInformed ? [] : sources.map(({ id }) => id));
    const { findings, toolCalls, read } = await this.researcher.answer(
      {
        scope: task,
        subject: subjectOf(frame, requestOf(assignment)),
        fields: fieldsOf(shape),
        plan: planOf(shape, frame),
        effort: { ...effort, followUps, passageChars: effort.passageChars * READING_FACTOR },
        evidence: texts.map((source) => ({ source, own: sources.some(({ id, own }) => own && id === source.id) })),
        earlier: investigation?.done.map(({ finding }) => finding),
        notes: investigation && notesOf(investigation),
        mcpServers: assignment.mcp_servers,
      },
      context,
    );

    return (change) => {
      change.cite(findings);
      for (const { server_name, tool_name } of toolCalls)
        change.emit({ type: 'task_run.progress_msg.tool_call', message: `Called ${tool_name} on ${server_name}.` });
      const missing = findings.filter(({ value }) => value === null).length;
      const message = `Found ${findings.length - missing} of ${findings.length} values.`;
      change.emit({ type: 'task_run.progress_msg.result', message });
      change.emit(progressEvent(100, read, unread));
      if (missing === findings.length) {
        change.warn({ type: 'not_found', message: NO_ANSWER });
        if (task.judge === RULES_JUDGE) change.warn({ type: 'rules_judge', message: NEEDS_MODEL });
      }
      for (const warning of investigation ? unanswered(investigation, findings) : []) change.warn(warning);
      change.run.output = outputOf(shape, findings, assignment.mcp_servers.length > 0 ? toolCalls : null);
    };
  }
}
