import type * as runs from '#runs';
import type { Run } from '../run/run.js';

export type { Step } from '#runs';
export type Settle = runs.Settle<Run>;
export type StepHandler = runs.StepHandler<Run>;

export function candidateOf(step: runs.Step): string {
  if (step.candidateId === null) throw new Error(`The ${step.kind} step ${step.id} has no candidate.`);
  return step.candidateId;
}
