import type { Brief, SearchHistory } from '../judge.js';
import { termsOf, wordsOf } from '../words.js';
import { planQueries } from './plan.js';

const WORDINGS = 4;

/** The conditions' own words, together and singly, and then sliced by the words that several matches share. */
export function exploreQueries(brief: Brief, history: SearchHistory, count: number): string[] {
  const kind = brief.entityType;
  const groups = planQueries(brief, WORDINGS).map(({ queries }) => queries);
  const together = Array.from({ length: WORDINGS }, (_, turn) =>
    groups.map((queries) => queries[turn] ?? queries[0]).join(' '),
  );
  const [usual = ''] = together;
  const queries = [
    `list of ${kind} ${usual}`,
    brief.objective.replace(/^\s*(?:find|list|show)(?: me)?(?: all| every)? /i, ''),
    ...groups.map(([first = '']) => `${kind} directory ${first}`),
    ...together.map((words) => `${kind} ${words}`),
    ...sharedWords(history, `${kind} ${usual}`).map((word) => `${kind} ${word} ${usual}`),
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
