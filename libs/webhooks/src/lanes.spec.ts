import { setImmediate as settled } from 'node:timers/promises';
import { Lanes } from './lanes.js';

function setUp() {
  const finish = new Map<string, () => void>();
  const started = [];
  const attempt = (id) => new Promise<void>((resolve) => (started.push(id), finish.set(id, resolve)));
  const lanes = new Lanes(attempt, { each: 2, total: 5, waiting: 3 });
  const offer = (...ids) => ids.forEach((id) => lanes.offer(id[0], id));
  const end = (...ids) => (ids.forEach((id) => finish.get(id)()), settled());
  return { lanes, started, offer, end };
}

test('a receiver that never answers keeps only its own deliveries waiting', () => {
  const { started, offer } = setUp();
  offer('a1', 'a2', 'a3', 'a4', 'a5', 'a6', 'b1');
  expect(started).toEqual(['a1', 'a2', 'b1']);
});

test('a line is served in order, holds each delivery once, and forgets what it has no room for', async () => {
  const { started, offer, end } = setUp();
  offer('a1', 'a2', 'a3', 'a3', 'a4', 'a5', 'a6');
  for (const id of ['a1', 'a2', 'a3', 'a4', 'a5']) await end(id);
  expect(started).toEqual(['a1', 'a2', 'a3', 'a4', 'a5']);
  offer('a6');
  expect(started.at(-1)).toBe('a6');
});

test('the attempts under way are limited in all', async () => {
  const { started, offer, end } = setUp();
  offer('a1', 'b1', 'c1', 'd1', 'e1', 'f1');
  expect(started).not.toContain('f1');
  await end('a1');
  offer('f1');
  expect(started).toContain('f1');
});

test('closing waits for the attempts under way and starts no others', async () => {
  const { lanes, started, offer, end } = setUp();
  offer('a1', 'a2', 'a3');
  let closed = false;
  void lanes.close().then(() => (closed = true));
  offer('b1');
  await end('a1');
  expect(closed).toBe(false);
  await end('a2');
  expect([closed, started]).toEqual([true, ['a1', 'a2']]);
});
