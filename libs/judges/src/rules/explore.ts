import { termsOf, wordsOf } from '#evidence';
import type { Brief, SearchHistory } from '../judge.js';
import { slicesOf } from './periods.js';
import { planQueries } from './plan.js';
import { requirementOf, type Test } from './requirement.js';

const WORDINGS = 4;

/** One condition as lists are titled, and as an entity's own page would put it. */
interface Wordings {
  titles: string[];
  phrases: string[];
}

/** Lists for each condition, the conditions' words together, a span of years in slices, then words that matches share. */
export function exploreQueries(brief: Brief, history: SearchHistory, count: number): string[] {
  const kind = brief.entityType;
  const groups = planQueries(brief, WORDINGS).map(({ condition, queries }) => {
    const { description = '' } = brief.conditions.find(({ name }) => name === condition) ?? {};
    return wordingsOf(requirementOf(description, kind).flat(), queries, kind);
  });
  const turns = Math.max(0, ...groups.flatMap(({ titles, phrases }) => [titles.length, phrases.length]));
  const together = (turn: number) => groups.map(({ phrases }) => phrases[turn] ?? phrases[0]).join(' ');
  const queries = [
    brief.objective.replace(/^\s*(?:find|list|show)(?: me)?(?: all| every)? /i, ''),
    ...groups.flatMap(({ titles }) => titles.slice(0, 1).map((title) => `${title} directory`)),
    ...Array.from({ length: turns }, (_, turn) => [
      ...groups.flatMap(({ titles }) => titles.slice(turn, turn + 1).map((title) => `list of ${title}`)),
      `${kind} ${together(turn)}`,
    ]).flat(),
    ...sharedWords(history, `${kind} ${together(0)}`).map((word) => `${kind} ${word} ${together(0)}`),
  ].map((query) => query.trim());
  const asked = new Set(history.queries.map(({ query }) => query));
  return [...new Set(queries)].filter((query) => !asked.has(query)).slice(0, count);
}

function wordingsOf(tests: Test[], queries: string[], kind: string): Wordings {
  const wanted = tests.filter(({ negated }) => !negated);
  const spans = wanted
    .flatMap((test) => (test.kind === 'number' && test.comparison.year ? slicesOf(test.comparison) : []))
    .map((span) => `${queries[0] ?? ''} ${span}`);
  const titles = wanted.flatMap(({ kind: asks, terms }) => {
    if (asks === 'place') return `${kind} in ${terms.map(({ text }) => text).join(' ')}`;
    // Those who "grow tea" are listed as "tea companies".
    return asks === 'words' ? (terms.at(-1)?.forms ?? []).slice(0, WORDINGS).map(({ text }) => `${text} ${kind}`) : [];
  });
  // A single year is too narrow to have lists of its own.
  const periods = spans.filter((span) => !/\d$/.test(span)).map((span) => `${kind} ${span}`);
  return { titles: [...titles, ...periods], phrases: spans.length > 0 ? spans : queries };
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
