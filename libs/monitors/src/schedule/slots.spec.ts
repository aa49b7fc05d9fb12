import { nextSlots } from './slots.js';

const slots = (cron, timezone, after, count) =>
  nextSlots({ cron, timezone }, new Date(after), count).map((slot) => slot.toISOString().slice(0, 16));

/** The first three slots, as a scheduler finds them that starts afresh every ten minutes. */
function seenByRestarting(cron, timezone, from) {
  const starts = Array.from({ length: 3 * 144 }, (_, step) => Date.parse(from) + step * 600_000);
  return [...new Set(starts.flatMap((start) => slots(cron, timezone, start, 1)))].slice(0, 3);
}

test.each([
  [
    '02:30 in New York, which spring skips',
    '30 2 * * *',
    'America/New_York',
    '2027-03-13',
    ['13T07:30', '14T07:30', '15T06:30'],
  ],
  [
    '01:30 in New York, which autumn repeats',
    '30 1 * * *',
    'America/New_York',
    '2027-11-06',
    ['06T05:30', '07T05:30', '08T06:30'],
  ],
  [
    'midnight in Havana, which spring skips',
    '0 0 * * *',
    'America/Havana',
    '2027-03-13',
    ['13T05:00', '14T05:00', '15T04:00'],
  ],
  [
    '01:45 on Lord Howe, which moves by half an hour',
    '45 1 * * *',
    'Australia/Lord_Howe',
    '2027-04-02',
    ['02T14:45', '03T14:45', '04T15:15'],
  ],
])('%s comes once a day', (_case, cron, timezone, from, days) => {
  const expected = days.map((day) => from.slice(0, 8) + day);
  expect(slots(cron, timezone, from, 3)).toEqual(expected);
  expect(seenByRestarting(cron, timezone, from)).toEqual(expected);
});

test('a slot that is moved on by spring is still ahead during the hour that it moved into', () => {
  expect(slots('30 2 * * *', 'America/New_York', '2027-03-14T07:10Z', 1)).toEqual(['2027-03-14T07:30']);
});

test('two slots that spring moves onto one another are one', () => {
  expect(slots('30 2,3 * * *', 'America/New_York', '2027-03-14', 2)).toEqual(['2027-03-14T07:30', '2027-03-15T06:30']);
});

test('06:00 in Amsterdam is 06:00 there in winter and in summer', () => {
  expect(slots('0 6 * * *', 'Europe/Amsterdam', '2027-03-27', 2)).toEqual(['2027-03-27T05:00', '2027-03-28T04:00']);
});

test.each(['2027-03-14', '2027-11-07'])('an hourly schedule keeps its pace through the change on %s', (day) => {
  const hours = Array.from({ length: 9 }, (_, hour) => `${day}T0${hour + 1}:00`);
  expect(slots('0 * * * *', 'America/New_York', day, 9)).toEqual(hours);
});
