import { applyEvents } from './live-run.js';

const candidate = (candidate_id, match_status) => ({ candidate_id, match_status });
const START = {
  run: { usage: 0 },
  schema: { match_limit: 5 },
  candidates: [candidate('a', 'generated')],
  lastEventId: '0',
};
const EVENTS = [
  { type: 'findall.candidate.generated', data: candidate('b', 'generated') },
  { type: 'findall.candidate.matched', data: candidate('b', 'matched') },
  { type: 'findall.schema.updated', data: { match_limit: 10 } },
  { type: 'findall.candidate.unmatched', data: candidate('a', 'unmatched') },
  { type: 'findall.status', data: { usage: 1 } },
  { type: 'error', error: { message: 'No credit.' } },
].map((event, index) => ({ ...event, event_id: String(index + 1) }));
const END = {
  run: { usage: 1 },
  schema: { match_limit: 10 },
  candidates: [candidate('a', 'unmatched'), candidate('b', 'matched')],
  lastEventId: '6',
};

test.each([...EVENTS.keys()])('a break after %i events leaves each candidate once, where it was found', (cut) => {
  const before = applyEvents(START, EVENTS.slice(0, cut));
  expect(applyEvents(before, EVENTS.slice(cut))).toEqual(END);
  expect(applyEvents(before, EVENTS)).toEqual(END);
});

test('a heartbeat updates the run although its id is a repeat, and leaves the rows alone', () => {
  const next = applyEvents(END, [{ type: 'findall.status', event_id: '6', data: { usage: 2 } }]);
  expect(next.run).toEqual({ usage: 2 });
  expect(next.candidates).toBe(END.candidates);
});
