import type { Usage } from './findall.js';

export const NO_USAGE: Readonly<Usage> = {
  model_calls: 0,
  input_tokens: 0,
  cached_input_tokens: 0,
  output_tokens: 0,
  searches: 0,
  pages: 0,
};

export function addUsage(total: Usage, more: Partial<Usage>): Usage {
  const sum = { ...NO_USAGE, ...total };
  for (const key of Object.keys(NO_USAGE) as (keyof Usage)[]) sum[key] += more[key] ?? 0;
  return sum;
}
