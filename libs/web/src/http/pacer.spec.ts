import { Pacer } from './pacer.js';

const HOUR = 3600_000;
const never = new AbortController().signal;

test('the first request starts at once and the next waits out the gap, unless it is aborted', async () => {
  const pacer = new Pacer(HOUR);
  expect(await pacer.turn(0, never)).toBe(true);
  const controller = new AbortController();
  const second = pacer.turn(0, controller.signal);
  setImmediate(() => controller.abort(new Error('stop')));
  await expect(second).rejects.toThrow('stop');
});

test('requests start in the order they came', async () => {
  const pacer = new Pacer(1);
  const started: number[] = [];
  await Promise.all([0, 1, 2, 3].map((n) => pacer.turn(0, never).then(() => started.push(n))));
  expect(started).toEqual([0, 1, 2, 3]);
});

test('a short hold is sat out, a long one is refused, and a later short one does not shorten it', async () => {
  const pacer = new Pacer();
  pacer.hold(5);
  expect(await pacer.turn(1000, never)).toBe(true);
  expect(pacer.heldMs).toBe(0);
  pacer.hold(HOUR);
  pacer.hold(1);
  expect(await pacer.turn(1000, never)).toBe(false);
});
