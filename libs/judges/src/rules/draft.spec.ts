import { LIMITS } from '#contract';
import { draftBrief } from './draft.js';

test.each([
  ['Find landlocked countries in Asia that export tea', 'countries', ['be landlocked', 'be in Asia', 'export tea']],
  ['List all AI startups founded after 2020', 'startups', ['be an AI startup', 'have been founded after 2020']],
  [
    'Berlin-based companies with at least 50 employees',
    'companies',
    ['be based in Berlin', 'have at least 50 employees'],
  ],
  ['Swiss banks', 'banks', ['be Swiss', 'be a bank']],
  ["firms that sell tea and coffee and don't own shops", 'firms', ['sell tea and coffee', 'not own shops']],
  ['companies with offices in Japan', 'companies', ['have offices in Japan']],
  ['countries with deserts in Asia', 'countries', ['have deserts', 'be in Asia']],
  ['Which countries border Peru?', 'countries', ['border Peru']],
  ['books published between 1990 and 1999', 'books', ['have been published between 1990 and 1999']],
  ['people who were born in Lima but live in Chile', 'people', ['have been born in Lima', 'live in Chile']],
  ['territories of France', 'territories', ['be a territory of France']],
  ['recipes without nuts', 'recipes', ['not have nuts']],
  ['Find companies in Peru. They must sell wool.', 'companies', ['be in Peru', 'sell wool']],
  [
    'countries in Europe, with a population under 1 million',
    'countries',
    ['be in Europe', 'have a population under 1 million'],
  ],
  ['Find open source databases written in Rust', 'databases', ['be an open source database', 'be written in Rust']],
])('%s', (objective, entityType, predicates) => {
  const brief = draftBrief(objective);
  expect(brief.entityType).toBe(entityType);
  expect(brief.conditions.map(({ description }) => description.replace(/^\w+ must |\.$/g, ''))).toEqual(predicates);
});

test('a long objective stays within the limit on conditions', () => {
  const demands = Array.from({ length: 60 }, (_, index) => `that sell part${index}`);
  expect(draftBrief(`companies ${demands.join(' ')}`).conditions).toHaveLength(LIMITS.conditions);
});
