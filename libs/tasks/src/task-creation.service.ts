import { Injectable } from '@nestjs/common';
import { Collections } from '#collections';
import { clip, ConflictError, ForbiddenError, InvalidInputError, NotFoundError, type TaskRun } from '#contract';
import { Settings } from '#platform';
import { effortOfProcessor, Judges, McpServers, PROCESSOR, readPolicy } from '#research';
import { checkResumable, type IdempotencyKey, readCap, RunChange, type RunRef } from '#runs';
import { asksFor, readWebhook } from '#webhooks';
import { asText } from './question.js';
import type { TaskRequest } from './request.js';
import { readSpec } from './spec.js';
import { TaskStore } from './task-store.service.js';
import { type Assignment, presentTask, type Task } from './task.js';

const EARLIER_TASKS = 5;
const EARLIER_CHARS = 2_000;

@Injectable()
export class TaskCreation {
  constructor(
    private readonly store: TaskStore,
    private readonly judges: Judges,
    private readonly servers: McpServers,
    private readonly collections: Collections,
    private readonly settings: Settings,
  ) {}

  async create(
    workspaceId: string,
    request: TaskRequest,
    ignoredFields: string[],
    idempotency?: IdempotencyKey,
  ): Promise<TaskRun> {
    const { input, processor, previous_interaction_id = null } = request;
    if (!PROCESSOR.test(processor))
      throw new ForbiddenError(`processor: there is no "${processor}". Choose lite, base, core, pro or ultra.`);
    const effort = effortOfProcessor(processor);
    const { spec, warnings } = readSpec(request);
    const assignment: Assignment = {
      input,
      processor,
      task_spec: spec,
      mcp_servers: this.servers.read(workspaceId, request.mcp_servers ?? [], ['body', 'mcp_servers']),
      previous_interaction_id,
      earlier: previous_interaction_id ? await this.recall(workspaceId, previous_interaction_id) : [],
    };

    const webhook = request.webhook && readWebhook(request.webhook, this.settings.addressGuard);
    if (webhook && !asksFor(webhook, 'task_run.status'))
      throw InvalidInputError.at(
        ['body', 'webhook', 'event_types'],
        'must include task_run.status, which is all that a task sends',
      );

    const row = {
      workspaceId,
      task: { create: { assignment } },
      sources: await this.collections.resolve(workspaceId, request.sources),
      policy: readPolicy(request.source_policy),
      metadata: request.metadata ?? {},
      webhook,
      maxCostUsd: readCap(request.max_cost_usd, this.settings),
      timeoutSeconds: request.timeout,
      judge: this.judges.for(effort).id,
    };
    return this.store.create(
      row,
      async (change) => {
        change.warnOfIgnored(ignoredFields);
        for (const warning of warnings) change.warn(warning);
        change.apply({ kind: 'queue' });
        await change.enqueue([{ kind: 'frame' }]);
        return presentTask(change.run);
      },
      idempotency,
    );
  }

  /** A failed task still has the step that it stopped at. */
  resume(ref: RunRef, idempotency?: IdempotencyKey): Promise<TaskRun> {
    const edit = (change: RunChange<Task>) => {
      checkResumable(change.run);
      if (change.run.output) throw new ConflictError('The task has its answer, so there is nothing to resume.');
      change.apply({ kind: 'reopen' });
      return presentTask(change.run);
    };
    return this.store.changeOwn(ref, edit, idempotency);
  }

  private async recall(workspaceId: string, id: string): Promise<Assignment['earlier']> {
    const earlier = await this.store.find({ workspaceId, id }).catch((error: unknown) => {
      if (error instanceof NotFoundError) return null;
      throw error;
    });
    if (!earlier?.output)
      throw InvalidInputError.at(['body', 'previous_interaction_id'], 'must be the interaction_id of a completed task');
    const { assignment, output } = earlier;
    const latest = {
      input: clip(asText(assignment.input), EARLIER_CHARS),
      answer: clip(asText(output.content), EARLIER_CHARS),
    };
    return [latest, ...assignment.earlier].slice(0, EARLIER_TASKS);
  }
}
