import { rowsOf } from '../../bench/speed/measure.js';
import { readOptions } from '../../bench/speed/options.js';

const rowOf = (target, ...rounds: [muster: number, against: number][]) =>
  rowsOf(
    rounds.map(([muster, against]) => [{ measure: 'Time', unit: 's', muster, against, target }]),
    null,
  )[0];

test("a row's ratio is the median of its rounds' ratios, not the ratio of their medians", () => {
  expect(rowOf({ atMost: 1 }, [1, 2], [9, 3], [4, 1])).toMatchObject({ muster: 4, against: 2, ratio: 3 });
});

test.each([
  [{ atMost: 2 }, 2, true],
  [{ atMost: 2 }, 2.1, false],
  [{ atLeast: 2 }, 2, true],
  [{ atLeast: 2 }, 1.9, false],
  [{ atLeast: 2 }, NaN, false],
])('against %j, a ratio of %d is met: %s', (target, ratio, met) => {
  expect(rowOf(target, [ratio, 1]).met).toBe(met);
});

test.each([
  [['--only', 'pace,fast'], /--only/],
  [['--rounds', '0'], /--rounds must be at least 1/],
  [['--rounds', '16'], /--rounds/],
  [['--queue', 'kafka'], /--queue/],
])('%j is refused', (args, message) => {
  expect(() => readOptions(args, '.')).toThrow(message);
});
