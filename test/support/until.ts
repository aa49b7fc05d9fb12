import { setTimeout as delay } from 'node:timers/promises';

/** For a state that no event announces. The test's own time limit is what ends a wait in vain. */
export async function until(condition: () => unknown): Promise<void> {
  while (!(await condition())) await delay(100, undefined, { ref: false });
}
