import type { ModelSettings, Tier } from '#model';
import type { Query } from './data.js';
import type { Options } from './options.js';
import { type Outcome, type QueryScore, scoreQuery, type Truth } from './score.js';

/** What every part of one evaluation shares. */
export interface Setting {
  /** The user's model, if one is set. */
  model: ModelSettings | null;
  /** Takes the place of that model. */
  judge?: Options['judge'];
  generator: Tier;
  seed: number;
  progress(line: string): void;
}

/** One query at a time, so that each run's time is its own. */
export async function scoreEach(
  queries: Query[],
  truth: Truth,
  run: (query: Query) => Promise<Outcome>,
  progress: Setting['progress'],
): Promise<QueryScore[]> {
  const scores: QueryScore[] = [];
  for (const query of queries) {
    const score = scoreQuery(query, await run(query), truth);
    const { matches, candidates, seconds, error, ending } = score;
    progress(
      `  query ${query.number}: ${matches} of ${candidates} matched in ${seconds.toFixed(1)} s, ${error ?? ending}`,
    );
    scores.push(score);
  }
  return scores;
}
