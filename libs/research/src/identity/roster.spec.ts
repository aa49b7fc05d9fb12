import { Roster } from './roster.js';

test.each([
  ['companies', true],
  ['savings banks in Norway', true],
  ['people', false],
  ['investment bankers', false],
  ['angel investors', false],
  ['founders of startups', false],
])('among %s, two names with one home page are one entity: %j', (entityType, expected) => {
  const roster = new Roster(entityType);
  roster.add({ name: 'Ada Byron', url: 'https://acme.test' }, true);
  expect(roster.find({ name: 'Bo Chen', url: 'https://acme.test' }) ?? false).toBe(expected);
});
