import { isAbsence } from './absence.js';

test.each([
  ['Company has never been acquired.', true],
  ['Must have no oil and gas interests.', true],
  ["It mustn't sell tobacco and must not sell arms.", true],
  ['Company must operate without debt.', true],
  ['Must have SOC 2 and no outside funding.', false],
  ['Must have no outside funding and have SOC 2.', false],
  ['Must be a bank that has never been fined.', false],
  ['Must be not for profit.', false],
  ['Must be ranked No. 1 in its market.', false],
  ['Must have no more than 50 staff.', false],
  ['Must have SOC 2 (not Type I). If none is found, it is not met.', false],
])('%j asks only for an absence: %j', (description, expected) => {
  expect(isAbsence(description)).toBe(expected);
});
