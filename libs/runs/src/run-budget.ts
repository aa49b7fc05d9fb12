import { randomUUID } from 'node:crypto';
import { type Budget, checkCredit, creditOf, whyUncappable } from '#billing';
import { InvalidInputError, OutOfFundsError } from '#contract';
import { type Database, outlastOutage, type Settings } from '#platform';
import type { RunStore } from './run-store.js';
import type { BaseRun } from './run.js';

/** A request's `max_cost_usd`, if it can be kept to. */
export function readCap(maxCostUsd: number | null | undefined, settings: Settings): number | null {
  const obstacle = maxCostUsd && whyUncappable(settings);
  if (obstacle) throw InvalidInputError.at(['body', 'max_cost_usd'], `cannot be kept to, since ${obstacle}`);
  return maxCostUsd ?? null;
}

export function checkCap({ maxCostUsd, usage }: BaseRun): void {
  if (maxCostUsd === null) return;
  if (usage.cost_usd === null)
    throw new OutOfFundsError('The run has a max_cost_usd, but some of its calls had no price.');
  if (usage.cost_usd >= maxCostUsd) throw new OutOfFundsError(`The run has spent its max_cost_usd of $${maxCostUsd}.`);
}

export function budgetOf<Run extends BaseRun>(db: Database, store: RunStore<Run>, run: Run): Budget {
  return {
    async check() {
      const [now, credit] = await Promise.all([store.find(run), creditOf(db, run.workspaceId)]);
      checkCap(now);
      checkCredit(credit);
    },
    charge(bill) {
      const data = { runId: run.id, id: randomUUID() };
      return outlastOutage(() =>
        store.change(run.id, async (change) => {
          const { count } = await change.tx.charge.createMany({ data, skipDuplicates: true });
          if (count > 0) await change.charge(bill);
        }),
      );
    },
  };
}
