import type { Brief, SearchHistory } from '../judge.js';
import { termsOf, wordsOf } from '../words.js';
import { comparisonsOf } from './comparisons.js';
import { slicesOf } from './periods.js';
import { planQueries } from './plan.js';

const WORDINGS = 4;
/** Too narrow to have lists of its own. */
const SINGLE_YEAR = / in \d{4}$/;

/** The conditions' own words, singly and together, a span of years in slices, then the words that matches share. */
export function exploreQueries(brief: Brief, history: SearchHistory, count: number): string[] {
  const kind = brief.entityType;
  const groups = planQueries(brief, WORDINGS).map(({ condition, queries }) => {
    const { description = '' } = brief.conditions.find(({ name }) => name === condition) ?? {};
    const years = comparisonsOf(description).find(({ year }) => year);
    const slices = years ? slicesOf(years).map((slice) => `${queries[0] ?? ''} ${slice}`) : [];
    return slices.length > 0 ? slices : queries;
  });
  const turns = Array.from({ length: Math.max(0, ...groups.map(({ length }) => length)) }, (_, turn) => turn);
  const together = (turn: number) => groups.map((queries) => queries[turn] ?? queries[0]).join(' ');
  const queries = [
    `list of ${kind} ${together(0)}`,
    brief.objective.replace(/^\s*(?:find|list|show)(?: me)?(?: all| every)? /i, ''),
    ...turns.flatMap((turn) => [
      ...groups.flatMap(({ [turn]: words }) =>
        words && !SINGLE_YEAR.test(words) ? `${kind} ${turn === 0 ? 'directory ' : ''}${words}` : [],
      ),
      `${kind} ${together(turn)}`,
    ]),
    ...sharedWords(history, `${kind} ${together(0)}`).map((word) => `${kind} ${word} ${together(0)}`),
  ].map((query) => query.trim());
  const asked = new Set(history.queries.map(({ query }) => query));
  return [...new Set(queries)].filter((query) => !asked.has(query)).slice(0, count);
}

/** The most common first, but not those of most matches, which would lead back to the same pages. */
function sharedWords({ matches }: SearchHistory, searched: string): string[] {
  const known = new Set(termsOf(searched));
  const counts = new Map<string, number>();
  for (const word of matches.flatMap(({ description }) => [...new Set(wordsOf(description ?? ''))])) {
    if (word.length > 3 && termsOf(word).some((term) => !known.has(term)))
      counts.set(word, (counts.get(word) ?? 0) + 1);
  }
  return [...counts]
    .filter(([, uses]) => uses > 1 && uses <= matches.length / 2)
    .sort(([, a], [, b]) => b - a)
    .map(([word]) => word);
}
