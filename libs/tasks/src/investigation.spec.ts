import { depthOf, hasBudget, nextStep, unanswered } from './investigation.js';

const question = { question: 'Who owns Acme?' };
const answered = { question: 'Who?', finding: { value: 'Bolt' } };

test.each([
  [{ rounds: 1, pending: [question], done: [] }, true, 'question'],
  [{ rounds: 1, pending: [question], done: [] }, false, 'answer'],
  [{ rounds: 1, pending: [], done: [answered] }, true, 'split'],
  [{ rounds: 3, pending: [], done: [answered] }, true, 'answer'],
  [{ rounds: 1, pending: [], done: Array(10).fill(answered) }, true, 'answer'],
])('after %j, with budget: %j, pro goes on to %s', (investigation, budget, expected) => {
  expect(nextStep(investigation, depthOf('pro-fast'), budget).kind).toBe(expected);
});

test.each([
  [0.5, null, 10, true],
  [0.5, 1, 10, true],
  [0.7, 1, 10, false],
  [0, null, 70, false],
])(
  'having spent $%d of %j, and %d%% of its time, a task may research on: %j',
  (cost_usd, maxCostUsd, now, expected) => {
    const task = { usage: { cost_usd }, maxCostUsd, deadline: new Date(100) };
    expect(hasBudget(task, 100, now)).toBe(expected);
  },
);

test('the warning names each kind of gap, and there is none without one', () => {
  const findings = [
    { field: 'motto', value: null },
    { field: 'plants', value: ['Oslo'], missing: 'other plants' },
  ];
  expect(unanswered({ pending: [question], done: [answered] }, findings)[0].message).toMatch(
    /"motto".*"other plants".*no room for: "Who owns Acme\?"/,
  );
  expect(unanswered({ pending: [], done: [answered] }, [{ field: 'owner', value: 'Bolt' }])).toEqual([]);
});
