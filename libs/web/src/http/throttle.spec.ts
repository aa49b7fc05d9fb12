import { setImmediate as settle } from 'node:timers/promises';
import { type Slot, Throttle } from './throttle.js';

function crowd(ceiling: number) {
  const throttle = new Throttle(ceiling);
  const inFlight: Slot[] = [];
  for (let n = 0; n < 200; n++) void throttle.acquire(new AbortController().signal).then((slot) => inFlight.push(slot));
  /** Ends every call in flight in the same way, and tells how many take their place. */
  async function round(outcome: 'succeeded' | 'limited'): Promise<number> {
    await settle();
    for (const slot of inFlight.splice(0)) {
      slot[outcome]();
      slot.release();
    }
    await settle();
    return inFlight.length;
  }
  return { inFlight, round };
}

test('the limit halves once for each round of rate limits, down to one, and grows back to its ceiling', async () => {
  const { round } = crowd(8);
  const sizes = [];
  for (let n = 0; n < 4; n++) sizes.push(await round('limited'));
  for (let n = 0; n < 10; n++) sizes.push(await round('succeeded'));
  expect(sizes.slice(0, 6)).toEqual([4, 2, 1, 1, 2, 3]);
  expect(sizes.slice(-2)).toEqual([8, 8]);
});

test('retries go first, and under the lowered limit', async () => {
  const { inFlight } = crowd(4);
  await settle();
  const retried: Slot[] = [];
  for (const slot of inFlight.splice(0)) {
    slot.limited();
    void slot.renew(new AbortController().signal).then((next) => retried.push(next));
  }
  await settle();
  expect([retried.length, inFlight.length]).toEqual([2, 0]);
});
