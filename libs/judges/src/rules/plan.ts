import type { Brief, QueryGroup } from '../judge.js';
import { requirementOf, type Test } from './requirement.js';
import type { Term } from './terms.js';

export function planQueries({ conditions, entityType }: Brief, breadth: number): QueryGroup[] {
  return conditions.flatMap(({ name, description }) => {
    // A choice that a negation can satisfy may be met with none of its words.
    const choices = requirementOf(description, entityType).filter((tests) =>
      tests.every((test) => !test.negated && test.terms.length > 0),
    );
    const wordings = choices.flat().map(wordingsOf);
    const inTurn = Array.from({ length: Math.max(0, ...wordings.map(({ length }) => length)) }, (_, turn) =>
      wordings.flatMap((list) => list[turn] ?? []),
    );
    const queries = [...new Set(inTurn.flat())].slice(0, breadth);
    const searched = new Set(queries.flatMap((query) => query.split(' ')));
    // Search engines drop very short words such as "US" as stop words.
    const isSearched = ({ forms }: Term) =>
      forms.every(({ text }) => text.split(' ').some((word) => word.length > 2 && searched.has(word)));
    // A place can be told by its adjective alone, as in "a Swiss bank", and a date by a field called "Year".
    const isCovered = (test: Test) =>
      test.terms.some(isSearched) &&
      (test.kind === 'words' ? !test.presumed : test.kind === 'number' && !test.comparison.year);
    const required = choices.some((tests) => tests.every(isCovered));
    return queries.length > 0 ? [{ condition: name, queries, required }] : [];
  });
}

/** The test's own words, then the same with one term at a time said another way. */
function wordingsOf(test: Test): string[] {
  const written = test.terms.map(({ text }) => text);
  const lead = test.kind === 'place' ? [test.seat ? 'headquartered' : 'location'] : [];
  const reworded = test.terms.flatMap(({ forms }, index) =>
    forms.slice(1).map(({ text }) => written.with(index, text)),
  );
  const called = test.kind === 'place' && test.adjective ? [test.adjective.text] : [];
  const [first = '', ...others] = [written, ...reworded].map((words) => [...lead, ...words].join(' '));
  return [first, ...called, ...others];
}
