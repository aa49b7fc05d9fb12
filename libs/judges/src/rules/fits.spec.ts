import { splitPassages } from '#documents';
import { withFits } from './fits.js';
import { RulesJudge } from './rules-judge.js';

const brief = {
  objective: 'Find Danish museums of glass opened between 1975 and 1992',
  entityType: 'museums',
  conditions: [
    'Museum must be located in Denmark.',
    'Museum must have opened between 1975 and 1992.',
    'Museum must exhibit glass.',
    'Museum must not charge for entry.',
  ].map((description, index) => ({ name: `c${index}`, description })),
};

test.each([
  ['Museums in Denmark', '', [1]],
  ['Museums opened in the 1980s', '', [2]],
  ['Museums opened in the 1950s', '', []],
  ['Museums that charge for entry', '', []],
  ['Museums in Denmark', 'glass and ceramics, opened in 1986', [1, 2, 3]],
  ['Museums', 'has 1986 paintings', []],
])('an entry in "%s" that says "%s" fits %j', (title, blurb, fits) => {
  const passages = splitPassages(`- Lantern House: ${blurb}\n- Harbour Hall: glass, opened in 1980`);
  const mentions = ['Lantern House', 'Harbour Hall'].map((name) => ({ name, url: null, description: null }));
  expect(withFits(brief, { title, passages }, mentions)[0].fits.sort()).toEqual(fits);
});

test('a span of years is searched by decade and by year, and never outside it', async () => {
  const queries = await new RulesJudge().explore(brief, { queries: [], matches: [] }, 100);
  const slices = new Set(queries.flatMap((query) => / in (?:the )?(\d{4}s?)/.exec(query)?.[1] ?? []));
  const years = Array.from({ length: 18 }, (_, index) => `${1975 + index}`);
  expect([...slices].sort()).toEqual([...years, '1970s', '1980s', '1990s'].sort());
});
