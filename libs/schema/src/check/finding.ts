import type { Problem } from '#contract';

export interface SchemaFinding {
  /** A JSON pointer into the schema. Empty for the whole of it. */
  pointer: string;
  message: string;
}

export function findingAt(path: Problem['loc'], message: string): SchemaFinding {
  const steps = path.map((step) => `/${String(step).replaceAll('~', '~0').replaceAll('/', '~1')}`);
  return { pointer: steps.join(''), message };
}
