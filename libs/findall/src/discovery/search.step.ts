import { Injectable } from '@nestjs/common';
import type { WorkContext } from '#contract';
import { Database } from '#platform';
import { Web } from '#research';
import type { Step } from '#runs';
import type { Run, Settle, StepHandler } from '../run/run.js';
import { addVisits } from './visits.js';

/** Asks the provider for one page of one query's results. */
@Injectable()
export class SearchStep implements StepHandler<'search'> {
  constructor(
    private readonly db: Database,
    private readonly web: Web,
  ) {}

  async perform({ input }: Step<'search'>, run: Run, context: WorkContext): Promise<Settle> {
    const { id, query, page } = await this.db.search.findUniqueOrThrow({ where: { id: BigInt(input.searchId) } });
    const { results, more } = await this.web.browser(run, context).search(query, page);
    return async (change) => {
      change.run.failures = 0;
      await change.tx.search.update({ where: { id }, data: { more } });
      await addVisits(change, results, { searchId: id, depth: 0 });
    };
  }

  /** One query may fail for reasons of its own. If a whole round does, the explore step fails the run. */
  giveUp({ input }: Step<'search'>, cause: string): Settle {
    return async (change) => {
      change.warn({ type: 'search_failed', message: `Some searches failed, so matches may be missing. ${cause}` });
      await change.tx.search.update({ where: { id: BigInt(input.searchId) }, data: { failure: cause } });
    };
  }
}
