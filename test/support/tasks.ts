import type { TaskResult } from '#contract';
import type { Api } from './api.js';

export const TASKS = '/v1/tasks/runs';

/** A JSON output schema that earns no warning. */
export function strictSchema(properties: object) {
  const json_schema = { type: 'object', properties, required: Object.keys(properties), additionalProperties: false };
  return { type: 'json' as const, json_schema };
}

export function staffTask(changes: object = {}) {
  const task_spec = { output_schema: strictSchema({ employees: { type: 'integer' } }) };
  return { input: 'Alder Forge', processor: 'base', task_spec, sources: ['makers'], ...changes };
}

export async function runTask(api: Api, request: object): Promise<TaskResult> {
  const { run_id } = await api.post(TASKS, request);
  return api.get(`${TASKS}/${run_id}/result`);
}
