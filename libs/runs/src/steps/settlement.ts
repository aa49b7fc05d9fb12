import type { Bill, Warning } from '#contract';
import { type DueRow, outlastOutage } from '#platform';
import type { RunChange } from '../run-change.js';
import type { RunStore } from '../run-store.js';
import type { BaseRun } from '../run.js';
import { countUnread, type UnreadPage } from '../unread-pages.js';
import type { Retry } from './after-failure.js';
import { completeSteps, returnStep } from './claims.service.js';
import { forgetAnswers, keepAnswers } from './step-answers.js';
import { StepContext } from './step-context.js';
import type { Settle, Step } from './step.js';

export type Outcome<Run extends BaseRun> =
  { kind: 'done'; settle: Settle<Run> } | ({ kind: 'again'; forgets?: boolean; settle?: Settle<Run> } & Retry);

/** A step that has been performed, and what that cost. */
export interface Settlement<Run extends BaseRun> {
  store: RunStore<Run>;
  step: Step;
  outcome: Outcome<Run>;
  bill: Bill;
  warnings: Warning[];
  unread: UnreadPage[];
  context: Pick<StepContext, 'answeredBy' | 'newAnswers'>;
  /** Set once a try, in any batch, has come as far as its commit. */
  mayHaveCommitted?: boolean;
}

/**
 * Stores steps of one run in one transaction, and gives for each the row that needs a new job, if any. The outcomes
 * are paid for, so if the database is away they are kept until it is back.
 */
export function settle<Run extends BaseRun>(settlements: [Settlement<Run>, ...Settlement<Run>[]]): Promise<DueRow[][]> {
  const [{ store, step }] = settlements;
  const done = settlements.flatMap(({ step, outcome }) => (outcome.kind === 'done' ? step : []));

  const edit = async (change: RunChange<Run>) => {
    const completed = await completeSteps(change.tx, done);
    const due: DueRow[][] = [];
    const bills: Bill[] = [];
    for (const { step, outcome, bill, warnings, unread, context, mayHaveCommitted } of settlements) {
      const returned = outcome.kind === 'again' ? await returnStep(change.tx, step, outcome) : [];
      due.push(returned);
      const stillOurs = returned.length > 0 || completed.includes(step);
      // An earlier try committed and only the reply was lost, so the bill has been charged.
      if (mayHaveCommitted && !stillOurs) continue;

      // The calls were paid for even if the claim has been lost.
      bills.push(bill);
      if (returned.length > 0 && outcome.kind === 'again')
        await (outcome.forgets ? forgetAnswers(change.tx, step) : keepAnswers(change.tx, step, context.newAnswers()));
      for (const kind of context.answeredBy)
        if (!change.run.answeredBy.includes(kind)) change.run.answeredBy = [...change.run.answeredBy, kind];
      for (const warning of warnings) change.warn(warning);
      // A step that is tried again may yet read its pages.
      if (outcome.kind === 'done') change.postpone(countUnread, unread);
      if (stillOurs) await outcome.settle?.(change);
    }
    await change.charge(...bills);
    for (const settlement of settlements) settlement.mayHaveCommitted = true;
    return due;
  };
  return outlastOutage(() => store.change(step.runId, edit));
}
