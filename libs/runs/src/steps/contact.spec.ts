import { Contact } from './contact.js';

test.each([
  ['never', [], 0, false],
  ['only just', [0, 2], 3, false],
  ['for a while', [0, 2, 4, 6], 7, true],
  ['not for long since', [0, 2, 4, 6], 30, false],
  ['again only just, after an outage', [0, 2, 4, 6, 30], 31, false],
  ['for a while since an outage', [0, 2, 30, 32, 34, 36], 37, true],
  ['with a gap too short for any claim to lapse', [0, 2, 4, 12], 12, true],
])('a worker that has heard from the database %s', (_, heard, now, mayTakeOver) => {
  const contact = new Contact();
  for (const second of heard) contact.made(second * 1000);
  expect(contact.isSteady(now * 1000)).toBe(mayTakeOver);
});
