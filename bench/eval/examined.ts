import { type Figure, mean, sum } from '../figures.js';
import type { QueryScore } from './score.js';

/** How much of a collection a run showed to a model. Only the gold judge can tell. */
export interface Examined {
  records: number;
  /** Records that any model call was shown. */
  examined: number;
  /** How many had been shown when they first held 90% of the gold, counting only gold that matched. Null if never. */
  examinedTo90: number | null;
  /** The URLs of gold that was shown and is no match. With a judge that is always right, each is Muster's loss. */
  lost: string[];
}

export interface GoldSummary {
  queries: number;
  meanRecall: Figure;
  lowestRecall: Figure;
  /** Queries that reached 90% of their gold. */
  reached90: number;
  /** A query that never reached it counts as 1, or giving up early would improve the figure. */
  meanShareTo90: Figure;
  tokens: number;
}

/** `shown` is in the order of first showing. */
export function examinedOf(shown: string[], gold: Set<string>, matched: Set<string>, records: number): Examined {
  const counts = shown.flatMap((url, index) => (gold.has(url) && matched.has(url) ? index + 1 : []));
  return {
    records,
    examined: shown.length,
    examinedTo90: [0, ...counts][Math.ceil((9 * gold.size) / 10)] ?? null,
    lost: shown.filter((url) => gold.has(url) && !matched.has(url)),
  };
}

export function summariseGold(scores: QueryScore[]): GoldSummary {
  const recalls = scores.flatMap(({ recall }) => recall ?? []);
  const shares = scores.map(({ examinedTo90 = null, records = 1 }) =>
    examinedTo90 === null ? null : examinedTo90 / records,
  );
  return {
    queries: scores.length,
    meanRecall: mean(recalls),
    lowestRecall: recalls.length > 0 ? Math.min(...recalls) : null,
    reached90: shares.filter((share) => share !== null).length,
    meanShareTo90: mean(shares.map((share) => share ?? 1)),
    tokens: sum(scores.map(({ usage }) => usage.input_tokens + usage.output_tokens)),
  };
}
