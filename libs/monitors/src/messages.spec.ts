import { messagesOf } from './messages.js';

const records = (kind, count) =>
  Array.from({ length: count }, (_, index) => ({ name: `${kind} ${index}`, text: 'é'.repeat(2_000) }));

test('a long report comes in numbered parts that each fit in 100 kB, with every record once', () => {
  const report = { new: records('new', 70), changed: records('changed', 30) };
  const parts = messagesOf({ status: 'completed' }, report, {}).map(({ data }) => data);
  expect(parts.map(({ part, parts }) => `${part}/${parts}`)).toEqual(
    parts.map((_, index) => `${index + 1}/${parts.length}`),
  );
  expect(Math.max(...parts.map((part) => Buffer.byteLength(JSON.stringify(part))))).toBeLessThan(100_000);
  expect({ new: parts.flatMap((part) => part.new), changed: parts.flatMap((part) => part.changed) }).toEqual(report);
});

test.each([{ status: 'failed' }, { status: 'completed', termination_reason: 'insufficient_funds' }])(
  'a run that ends with %j reports that, and what it found',
  (run) => {
    const messages = messagesOf(run, { new: records('new', 1), changed: [] }, {});
    expect(messages.map(({ type }) => type)).toEqual(['monitor.changes', 'monitor.failed']);
  },
);
