import { RunChange } from '#runs';
import { depthOf, hasBudget, investigationOf, nextStep } from '../investigation.js';
import type { Task } from '../task.js';

/** Adds the step that comes next once the first searches have been made. */
export async function goOn(change: RunChange<Task>): Promise<void> {
  const { tx, run, circumstances } = change;
  const depth = depthOf(run.assignment.processor);
  const canGoOn = run.rounds === 0 || hasBudget(run, circumstances.timeoutMs, Date.now());
  await change.enqueue([depth ? nextStep(await investigationOf(tx, run), depth, canGoOn) : { kind: 'answer' }]);
}
