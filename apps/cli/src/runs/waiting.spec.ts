import { nextTry, WaitingNews } from './waiting.js';

const waiting = { reason: 'Search failed.', next_try: new Date(600_000).toISOString() };
const status = (status, waiting = null) => ({ type: 'findall.status', data: { waiting, status: { status } } });
const [WAITS, RUNS, MATCH] = [status('running', waiting), status('running'), { type: 'findall.candidate.matched' }];

/** The first word of what is said about each event, when they come ten seconds apart. */
function newsOf(events) {
  const news = new WaitingNews();
  return events.map((event, index) => news.about(event, index * 10_000)?.match(/Waiting|over/)[0] ?? '-').join(' ');
}

test('the next try is counted down, and is under way once its time has passed', () => {
  expect([0, 595_500, 601_000].map((now) => nextTry(waiting, now))).toEqual([
    'next try in 10 min',
    'next try in 5 s',
    'trying again now',
  ]);
});

test('a wait that comes and goes is told at most once a minute, and one that lasts is never missed', () => {
  expect(newsOf([WAITS, WAITS, RUNS, MATCH, WAITS, WAITS, WAITS, WAITS])).toBe('Waiting - - over - - Waiting -');
});

test('a wait is over when the run moves on, and not when it gives up or is cancelled', () => {
  expect(newsOf([WAITS, MATCH, status('completed')])).toBe('Waiting - over');
  expect(newsOf([WAITS, RUNS, { type: 'error' }, status('failed')])).toBe('Waiting - - -');
  expect(newsOf([WAITS, status('cancelling'), status('cancelled')])).toBe('Waiting - -');
});
