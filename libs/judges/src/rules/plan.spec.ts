import { planQueries } from './plan.js';

function plan(description: string, breadth: number) {
  return planQueries({ objective: '', entityType: 'companies', conditions: [{ name: 'it', description }] }, breadth);
}

test.each([
  ['Company must export tea.', 3, ['export tea'], true],
  ['Company must export tea or rice.', 3, ['export tea', 'export rice'], true],
  ['Company must be a company.', 1, ['company'], false],
  ['Company must be a startup.', 1, ['startup'], true],
  ['Company must be a bank or an insurer.', 1, ['bank'], false],
  ['Company must have been founded after 2020.', 2, ['founded', 'established'], false],
])('%s', (description, breadth, queries, required) => {
  expect(plan(description, breadth)).toEqual([{ condition: 'it', queries, required }]);
});

test.each(['Company must not export tea.', 'Company must be a bank or not be listed.'])(
  'no group for: %s',
  (description) => {
    expect(plan(description, 3)).toEqual([]);
  },
);
