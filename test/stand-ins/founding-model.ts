import type { ModelCall } from './model-server.js';
import { readingModel } from './reading-model.js';

/**
 * Judges one condition, "founded before YEAR", in next to no time. In a measure of speed, the reading model's own work
 * would be added to Muster's and to the floor's alike, and so flatter their ratio.
 */
export function foundingModel(call: ModelCall): object | Promise<object> {
  if (call.name !== 'answer') return readingModel(call);
  const [, before] = /founded before (\d+)/.exec(call.input)!;
  const [, passage, text, year] = /^\[(\d+)\] .*(was founded in (\d+))/m.exec(call.input)!;
  return {
    q1: {
      quotes: [{ passage: Number(passage), text }],
      reasoning: `The company's own record says that it was founded in ${year}.`,
      value: year,
      verdict: Number(year) < Number(before) ? 'met' : 'not_met',
      confidence: 'high',
      look_for: null,
    },
  };
}
