import type { Bill, Usage } from './findall.js';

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

export const NO_BILL: Readonly<Bill> = { ...NO_USAGE, cost_usd: 0, unpriced: [] };

export function addBill(total: Bill, more: Bill): Bill {
  const cost = total.cost_usd === null || more.cost_usd === null ? null : total.cost_usd + more.cost_usd;
  return {
    ...addUsage(total, more),
    // To a billionth of a dollar, which is finer than any token and hides the noise of binary fractions.
    cost_usd: cost && Number(cost.toFixed(9)),
    unpriced: [...new Set([...total.unpriced, ...more.unpriced])],
  };
}
