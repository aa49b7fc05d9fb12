import { nextTry, WaitingNews } from './waiting.js';

const waiting = { reason: 'Search failed.', next_try: new Date(600_000).toISOString() };
const run = (waiting, status = 'running') => ({ waiting, status: { status, is_active: status !== 'failed' } });

test('the next try is counted down, and is under way once its time has passed', () => {
  expect([0, 595_500, 601_000].map((now) => nextTry(waiting, now))).toEqual([
    'next try in 10 min',
    'next try in 5 s',
    'trying again now',
  ]);
});

test('a wait that comes and goes is told at most once a minute, and one that lasts is never missed', () => {
  const news = new WaitingNews();
  const frames = [waiting, waiting, null, waiting, null, waiting, waiting, waiting];
  const told = frames.map((state, index) => news.about(run(state), index * 10_000)?.split(/[:.]/)[0]);
  expect(told).toEqual(['Waiting', undefined, 'The wait is over', ...Array(3).fill(undefined), 'Waiting', undefined]);
});

test.each(['failed', 'cancelling'])('a wait that ends in "%s" is not told as good news', (status) => {
  const news = new WaitingNews();
  news.about(run(waiting));
  expect(news.about(run(null, status))).toBeNull();
});
