import { isTerminal, type TaskInput, type TaskOutput, type TaskRun } from '#contract';
import { presentMcpServers, presentPolicy, type StoredMcpServer } from '#research';
import { type BaseRun, presentError, warningsOf } from '#runs';

export interface Assignment extends Pick<TaskInput, 'input' | 'processor' | 'task_spec' | 'previous_interaction_id'> {
  mcp_servers: StoredMcpServer[];
  /** What the tasks before it were asked and answered, the latest first. */
  earlier: { input: string; answer: string }[];
}

/** A task's row in the table that it shares with FindAll runs. */
export interface Task extends BaseRun {
  assignment: Assignment;
  output: TaskOutput | null;
}

export function presentTask(task: Task): TaskRun {
  return {
    run_id: task.id,
    interaction_id: task.id,
    status: task.status,
    is_active: !isTerminal(task.status),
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
    waiting: null,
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
