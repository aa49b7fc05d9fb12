import { addUsage, type EntityRef, NO_USAGE, type Usage } from '#contract';
import { nameKey, PLANTED_NAME, type WebRecord } from '../../test/stand-ins/loopback-web/index.js';
import type { Query } from './data.js';
import { type Examined, examinedOf } from './examined.js';
import { byKind, type Figure, mean, ratio, sum } from '../figures.js';

/** What one run gave, whether Muster or the baseline made it. */
export interface Outcome {
  candidates: (EntityRef & { isMatch: boolean })[];
  /** Candidates that got a verdict. */
  judged: number;
  /** The URLs of the records that the gold judge was shown, in order. */
  shown?: string[];
  excerpts: number;
  absentExcerpts: number;
  usage: Usage;
  costUsd?: number | null;
  ending: string;
  error: string | null;
  seconds: number;
}

/** The records, and how to tell which of them a candidate is. */
export interface Truth {
  records: WebRecord[];
  recordOf(candidate: EntityRef): WebRecord | undefined;
}

const COUNTS = [
  'gold',
  'candidates',
  'judged',
  'matches',
  'duplicates',
  'misnamed',
  'planted',
  'excerpts',
  'absentExcerpts',
  'seconds',
] as const;

export interface Figures extends Record<(typeof COUNTS)[number], number> {
  kind: string;
  precision: Figure;
  recall: Figure;
  /** The share of gold that became a candidate, whatever its verdict. */
  discovered: Figure;
  usage: Usage;
  perMatch: { modelCalls: Figure; tokens: Figure; searches: Figure };
}

export interface QueryScore extends Figures, Pick<Outcome, 'ending' | 'error'>, Partial<Examined> {
  query: number;
  objective: string;
  wrong: EntityRef[];
  undiscovered: string[];
  /** Gold that was discovered and not matched. */
  rejected: string[];
}

export interface Scores {
  judge: string;
  queries: QueryScore[];
  kinds: Figures[];
}

export function scoreQuery(query: Query, { candidates, shown, ...outcome }: Outcome, truth: Truth): QueryScore {
  const [gold, undecided] = [new Set(query.gold), new Set(query.undecided)];
  const known = candidates.map((candidate) => ({ ...candidate, record: truth.recordOf(candidate) }));
  const matches = known.filter(({ isMatch }) => isMatch);
  // A match that is no record at all is wrong, and can still be a duplicate of another such match.
  const distinct = new Map(matches.map((match) => [match.record?.url ?? `name ${nameKey(match.name)}`, match]));
  const discovered = new Set(known.map(({ record }) => record?.url));

  const wrong = [...distinct].filter(([key]) => !gold.has(key) && !undecided.has(key));
  const right = query.gold.filter((url) => distinct.has(url)).length;
  const missed = truth.records.filter(({ url }) => gold.has(url) && !distinct.has(url));
  return {
    query: query.number,
    kind: query.kind,
    objective: query.objective,
    gold: gold.size,
    candidates: candidates.length,
    matches: matches.length,
    // Finding nothing must not pass for being precise.
    precision: ratio(right, right + wrong.length) ?? (gold.size > 0 ? 0 : 1),
    recall: ratio(right, gold.size),
    discovered: ratio(query.gold.filter((url) => discovered.has(url)).length, gold.size),
    duplicates: matches.length - distinct.size,
    misnamed: matches.filter(({ name, record }) => record && !areAlike(name, record.name)).length,
    planted: matches.filter(({ name }) => name.includes(PLANTED_NAME)).length,
    ...outcome,
    ...(shown && examinedOf(shown, gold, new Set(distinct.keys()), truth.records.length)),
    perMatch: perMatch(outcome.usage, matches.length),
    wrong: wrong.map(([, { name, url }]) => ({ name, url })),
    undiscovered: missed.filter(({ url }) => !discovered.has(url)).map(({ name }) => name),
    rejected: missed.filter(({ url }) => discovered.has(url)).map(({ name }) => name),
  };
}

/** Shares are averaged over the queries. Counts are added up, and costs are the total over all matches. */
export function summarise(judge: string, queries: QueryScore[]): Scores {
  const kinds = byKind(queries).map(([kind, scores]): Figures => {
    const totals = COUNTS.map((count) => [count, sum(scores.map((score) => score[count]))]);
    const counts = Object.fromEntries(totals) as Pick<Figures, (typeof COUNTS)[number]>;
    const usage = scores.reduce((total, score) => addUsage(total, score.usage), NO_USAGE);
    return {
      kind,
      ...counts,
      precision: mean(scores.map(({ precision }) => precision)),
      recall: mean(scores.map(({ recall }) => recall)),
      discovered: mean(scores.map(({ discovered }) => discovered)),
      usage,
      perMatch: perMatch(usage, counts.matches),
    };
  });
  return { judge, queries, kinds };
}

function perMatch(usage: Usage, matches: number): Figures['perMatch'] {
  return {
    modelCalls: ratio(usage.model_calls, matches),
    tokens: ratio(usage.input_tokens + usage.output_tokens, matches),
    searches: ratio(usage.searches, matches),
  };
}

/** The URL decides which record a match is, so a page's slogan taken for a name would otherwise go unseen. */
function areAlike(found: string, recorded: string): boolean {
  const [a, b] = [nameKey(found), nameKey(recorded)];
  return a.startsWith(b) || b.startsWith(a);
}
