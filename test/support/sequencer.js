import Sequencer from '@jest/test-sequencer';

/** Those that start servers, the slowest first. */
const SLOW = ['/test/chaos/trial', '/test/dashboard/', '/test/e2e/', '/test/'];

const rankOf = ({ path }) => [...SLOW, ''].findIndex((part) => path.replaceAll('\\', '/').includes(part));

/** On a fresh checkout Jest has no timings and goes by file size, so a long suite could run last, alone. */
export default class SlowFirst extends Sequencer {
  async sort(tests) {
    return (await super.sort(tests)).toSorted((a, b) => rankOf(a) - rankOf(b));
  }
}
