import { jest } from '@jest/globals';
import { splitPassages } from '#documents';
import { RulesJudge } from './rules-judge.js';

afterEach(() => jest.useRealTimers());

async function verdictOn(today, text, description) {
  jest.useFakeTimers({ now: new Date(`${today}T15:00Z`), doNotFake: ['nextTick', 'setImmediate', 'setTimeout'] });
  const source = { id: 'source', url: 'https://acme.test', title: 'Acme', own: true };
  const [claim] = await new RulesJudge().answer({
    subject: { name: 'Acme', url: source.url, entityType: 'companies' },
    fields: [{ kind: 'condition', name: 'recent', description }],
    passages: splitPassages(text).map((passage) => ({ ...passage, source })),
  });
  return claim.verdict;
}

const WEEK = 'Company must have been founded in the last 7 days.';

test.each([
  'Acme was founded on 3 March 2027.',
  'Acme was founded on the 3rd of March, 2027.',
  'Acme was founded on March 3, 2027.',
  'Acme was founded on 2027-03-03.',
  'Founded: 2027-03-03T09:00:00Z',
  'Founded: Mar. 3, 2027',
])('"%s" is in the last 7 days for a week, and not before or after', async (text) => {
  const verdicts = [];
  for (const today of ['2027-03-02', '2027-03-03', '2027-03-10', '2027-03-11'])
    verdicts.push(await verdictOn(today, text, WEEK));
  expect(verdicts).toEqual(['not_met', 'met', 'met', 'not_met']);
});

test.each([
  ['Acme was founded in March 2027.', WEEK, 'unknown'],
  ['Acme was founded in 2027.', WEEK, 'unknown'],
  ['Acme was founded in 2026.', WEEK, 'not_met'],
  ['Acme was founded in March 2027.', 'Company must be founded within the past two months.', 'met'],
  ['Acme was founded on 1 March 2027.', 'Company must be founded in the past week.', 'not_met'],
  ['Acme was founded on 1 March 2027.', 'Company must be founded in the last 3 weeks.', 'met'],
  ['Acme was sold on 19 March 2027.', WEEK, 'unknown'],
  ['Acme was founded in the last 7 days.', WEEK, 'unknown'],
])('on 20 March 2027, "%s" for "%s" is %s', async (text, condition, verdict) => {
  expect(await verdictOn('2027-03-20', text, condition)).toBe(verdict);
});

test('a drafted condition keeps its relative date', async () => {
  const { conditions } = await new RulesJudge().draft('Find companies founded in the last 7 days');
  expect(conditions).toMatchObject([{ description: expect.stringMatching(/founded in the last 7 days/) }]);
});
