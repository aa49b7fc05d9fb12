import type { TaskInput, TaskRun } from '#contract';
import type { Frame } from '#judges';
import type { TaskRow } from '#platform';
import { presentMcpServers, presentPolicy, type StoredMcpServer } from '#research';
import { type BaseRun, hasEnded, presentError, presentWaiting, warningsOf } from '#runs';
import type { Shape } from './question.js';

export interface Assignment extends Pick<TaskInput, 'input' | 'processor' | 'task_spec' | 'previous_interaction_id'> {
  mcp_servers: StoredMcpServer[];
  /** What the tasks before it were asked and answered, the latest first. */
  earlier: { input: string; answer: string }[];
}

/** prisma/schema.prisma explains the columns. */
export type Task = BaseRun & TaskRow;

/** For every step after the first. */
export function framingOf({ id, frame, shape }: Task): { frame: Frame; shape: Shape } {
  if (!frame || !shape) throw new Error(`The task ${id} has not been framed.`);
  return { frame, shape };
}

export function presentTask(task: Task): TaskRun {
  return {
    run_id: task.id,
    interaction_id: task.id,
    status: task.status,
    is_active: !hasEnded(task),
    processor: task.assignment.processor,
    metadata: task.metadata,
    taskgroup_id: null,
    created_at: task.createdAt.toISOString(),
    modified_at: task.modifiedAt.toISOString(),
    judge: task.judge,
    usage: task.usage,
    max_cost_usd: task.maxCostUsd,
    unread_pages: task.unread,
    warnings: warningsOf(task),
    waiting: presentWaiting(task),
    error: task.status === 'failed' ? presentError(task) : null,
  };
}

export function presentInput({ assignment, metadata, sources, policy, webhook }: Task): TaskInput {
  const { input, processor, task_spec, previous_interaction_id, mcp_servers } = assignment;
  return {
    input,
    processor,
    task_spec,
    metadata,
    sources,
    source_policy: presentPolicy(policy),
    mcp_servers: presentMcpServers(mcp_servers),
    webhook,
    previous_interaction_id,
  };
}
