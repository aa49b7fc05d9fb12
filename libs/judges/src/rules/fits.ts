import type { Passage } from '#documents';
import { Name } from '#evidence';
import type { Brief, HarvestedName } from '../judge.js';
import { satisfies } from './comparisons.js';
import { periodsIn } from './periods.js';
import { quantitiesOf } from './quantities.js';
import { requirementOf, type Test } from './requirement.js';
import { occurs } from './terms.js';
import { tokenize } from './tokens.js';

/** Adds to each mention the conditions that the text's title, or the lines about that entity, point to. */
export function withFits(
  { conditions, entityType }: Brief,
  { title, passages }: { title: string; passages: Passage[] },
  mentions: Omit<HarvestedName, 'fits'>[],
): HarvestedName[] {
  const wanted = conditions.map(({ description }) =>
    requirementOf(description, entityType).filter((tests) => tests.every(({ negated }) => !negated)),
  );
  const numbersIn = (text: string) =>
    wanted.flatMap((choices, index) =>
      choices.length > 0 && choices.every((tests) => tests.some((test) => suggests(text, test))) ? index + 1 : [],
    );
  const ofAll = numbersIn(title);
  const telling = passages
    .map((passage) => ({ passage, numbers: [passage.text, ...passage.headings].flatMap(numbersIn) }))
    .filter(({ numbers }) => numbers.some((number) => !ofAll.includes(number)));
  return mentions.map((mention) => {
    const name = new Name(mention.name);
    const own = telling.filter(
      ({ passage }) => mentions.length === 1 || [passage.text, ...passage.headings].some((text) => name.occursIn(text)),
    );
    return { ...mention, fits: [...new Set([...ofAll, ...own.flatMap(({ numbers }) => numbers)])] };
  });
}

/** Far looser than a verdict, since it only decides who is judged first. */
function suggests(text: string, test: Test): boolean {
  const words = tokenize(text);
  const present = test.terms.map((term) => occurs(term, words));
  if (test.kind === 'words') return present.at(-1) ?? false;
  if (test.kind === 'place') return present.every(Boolean) || (!!test.adjective && occurs(test.adjective, words));
  const { comparison } = test;
  if (present.length > 0 && !present.includes(true)) return false;
  return comparison.year
    ? periodsIn(text).some(([first, last]) => comparison.holds(first) || comparison.holds(last))
    : quantitiesOf(text).some((quantity) => satisfies(comparison, quantity));
}
