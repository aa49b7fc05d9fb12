import {
  addBill,
  type Bill,
  NO_BILL,
  OutOfFundsError,
  type Payee,
  ProviderError,
  type Spending,
  Tally,
} from '#contract';
import type { Metrics, Settings } from '#platform';
import { billFor, whyUncappable } from './pricing.js';

/** Money that has an end: a run's cap, a workspace's credit, or both. */
export interface Budget {
  /** Throws `OutOfFundsError` if nothing is left. */
  check(): Promise<void>;
  charge(bill: Bill): Promise<void>;
}

/**
 * Prices what one piece of work spends. With a budget, each call is charged as soon as it has answered and none starts
 * once the budget is empty, so a limit is passed only by the calls that were in flight when it was reached.
 */
export class Meter extends Tally {
  bill: Bill = NO_BILL;
  /** Set once a call has been refused. Whatever the work made of that, it is incomplete. */
  refusal: OutOfFundsError | undefined;
  private uncharged: Bill = NO_BILL;
  private readonly charges: Promise<void>[] = [];

  constructor(
    signal: AbortSignal,
    private readonly workspaceId: string,
    private readonly budget: Budget | null,
    private readonly settings: Settings,
    private readonly metrics: Metrics,
  ) {
    super(signal);
  }

  async permit(payee: Payee): Promise<(outcome: string) => void> {
    if (this.budget) await this.check(this.budget, payee);
    const stop = this.metrics.providerCalls.startTimer({ provider: payee.search ?? 'model', model: payee.model ?? '' });
    return (outcome) => stop({ outcome });
  }

  override spend(spending: Spending, payee?: Payee): void {
    super.spend(spending);
    const bill = billFor(this.settings.prices, spending, payee);
    this.bill = addBill(this.bill, bill);
    if (payee) this.count(bill, payee);
    const putOff = () => void (this.uncharged = addBill(this.uncharged, bill));
    if (this.budget && bill.cost_usd) this.charges.push(this.budget.charge(bill).catch(putOff));
    else putOff();
  }

  /** The part of the bill that the budget has not been charged, which is all of it if there is no budget. */
  async outstanding(): Promise<Bill> {
    await Promise.all(this.charges);
    return this.uncharged;
  }

  private async check(budget: Budget, payee: Payee): Promise<void> {
    const obstacle = whyUncappable(this.settings, payee);
    if (obstacle) throw new ProviderError('service', `Spending is limited, but ${obstacle}.`);
    await budget.check().catch((error: unknown) => {
      if (error instanceof OutOfFundsError) this.refusal = error;
      throw error;
    });
  }

  private count(bill: Bill, { model, search }: Payee): void {
    const { tokens, searches, cost } = this.metrics;
    for (const type of ['input', 'cached_input', 'output'] as const)
      if (model) tokens.inc({ model, type }, bill[`${type}_tokens`]);
    if (search) searches.inc({ provider: search }, bill.searches);
    cost.inc({ workspace: this.workspaceId }, bill.cost_usd ?? 0);
  }
}
