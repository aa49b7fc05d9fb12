import { Injectable } from '@nestjs/common';
import { Database, Metrics, Settings } from '#platform';
import { checkCredit, creditOf, debit } from './credit.js';
import { Meter, type Budget } from './meter.js';

@Injectable()
export class Meters {
  /** By workspace, this process's charges that are still being written. */
  private readonly writing = new Map<Promise<void>, string>();

  constructor(
    private readonly db: Database,
    private readonly settings: Settings,
    private readonly metrics: Metrics,
  ) {}

  open(signal: AbortSignal, workspaceId: string, budget: Budget | null): Meter {
    return new Meter(signal, workspaceId, budget && this.upToDate(workspaceId, budget), this.settings, this.metrics);
  }

  /** Does work that is paid for within a request, out of the workspace's credit if it has any. */
  async forRequest<T>(workspaceId: string, signal: AbortSignal, work: (meter: Meter) => Promise<T>): Promise<T> {
    const credit = await creditOf(this.db, workspaceId);
    checkCredit(credit);
    const budget: Budget = {
      check: async () => checkCredit(await creditOf(this.db, workspaceId)),
      charge: (bill) => debit(this.db, workspaceId, bill),
    };
    const meter = this.open(signal, workspaceId, credit === null ? null : budget);
    try {
      return await work(meter);
    } finally {
      await debit(this.db, workspaceId, await meter.outstanding());
    }
  }

  /** Makes a check wait for the charges before it, or the next call in line would start on money already spent. */
  private upToDate(workspaceId: string, budget: Budget): Budget {
    return {
      check: async () => {
        await Promise.allSettled([...this.writing].flatMap(([charge, whose]) => (whose === workspaceId ? charge : [])));
        await budget.check();
      },
      charge: (bill) => {
        const charge = budget.charge(bill);
        this.writing.set(charge, workspaceId);
        return charge.finally(() => this.writing.delete(charge));
      },
    };
  }
}
