import { messageOf } from '#contract';
import type { ModelSettings } from '#model';
import { GoldModel } from '../../test/stand-ins/gold-model/index.js';
import type { WebRecord } from '../../test/stand-ins/loopback-web/index.js';
import type { Closing } from '../closing.js';
import { InputError } from '../command.js';
import type { Dataset, Query } from './data.js';
import { GOLD, serveModel } from './model.js';
import type { Outcome } from './score.js';
import type { Setting } from './setting.js';

export interface GoldJudge {
  model: ModelSettings;
  /** Answers from this query's `met` and `wordings` while the run lasts, and adds what the run showed it. */
  during(query: Query, run: () => Promise<Outcome>): Promise<Outcome>;
}

export async function startGoldJudge(records: WebRecord[], closing: Closing): Promise<GoldJudge> {
  let gold: GoldModel;
  let fault: string | undefined;
  const model = await serveModel(GOLD, closing, (call) => {
    try {
      return gold.reply(call);
    } catch (error) {
      // Muster carries on after a refused request, so the run alone would not show that its figures are spoilt.
      fault ??= messageOf(error);
      throw error;
    }
  });
  return {
    model,
    async during({ match_conditions, met = [], wordings = [] }, run) {
      const conditions = match_conditions.map((one, n) => ({ ...one, met: new Set(met[n]), wordings: wordings[n] }));
      gold = new GoldModel(records, conditions);
      fault = undefined;
      const outcome = await run();
      return { ...outcome, shown: [...gold.examined], error: fault ?? outcome.error };
    },
  };
}

/** The datasets with only the queries that the gold judge can answer. */
export function answerable(datasets: Dataset[], progress: Setting['progress']): Dataset[] {
  const kept = datasets.flatMap((dataset) => {
    const queries = dataset.queries.filter(({ met, wordings }) => met && wordings);
    const skipped = dataset.queries.length - queries.length;
    if (skipped > 0)
      progress(
        `${dataset.name}: skipping ${skipped} of ${dataset.queries.length} queries, for lack of "met" or "wordings"`,
      );
    return queries.length > 0 ? { ...dataset, queries } : [];
  });
  if (kept.length === 0) throw new InputError('--judge gold needs a query with "met" and "wordings".');
  return kept;
}
