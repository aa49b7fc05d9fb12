import fc from 'fast-check';
import { abortsCalls, hasEnded, isAtWork, transition } from './lifecycle.js';

const NEW = { status: 'queued', terminationReason: null, error: null, deadline: null, outage: null };
const after = (moves) =>
  [{ kind: 'queue' }, ...moves].reduce((run, move, at) => ({ ...run, ...transition(run, move, new Date(at)) }), NEW);

const start = { kind: 'start' };
const halt = (reason, error?) => ({ kind: 'halt', reason, error });
const end = { kind: 'end', status: 'failed', reason: 'timeout', error: 'Late.' };
const failed = (at, nextTry) => ({ kind: 'provider_failed', provider: 'model', reason: 'Down.', at, nextTry });
const answered = (provider, at) => ({ kind: 'provider_answered', provider, at });

test.each([
  ['keeps its deadline as it starts', [start], { status: 'running', deadline: new Date(0) }],
  ['gets a new one after waiting for its user', [{ kind: 'await_user' }, { kind: 'queue' }], { deadline: new Date(2) }],
  [
    'is halted for the first cause',
    [halt('timeout', 'Late.'), halt('user_cancelled')],
    { status: 'queued', error: 'Late.' },
  ],
  ['does not start once it is cancelled', [halt('user_cancelled'), start], { status: 'cancelling' }],
  [
    'is reopened clean',
    [end, { kind: 'reopen' }],
    { status: 'running', terminationReason: null, error: null, deadline: new Date(2) },
  ],
  ['dates an outage from its first failure', [failed(10, 20), failed(21, 40)], { outage: { since: 10, nextTry: 40 } }],
  ['shows the soonest try', [failed(10, 20), failed(11, 40)], { outage: { nextTry: 20 } }],
  ['stops waiting when the provider answers', [failed(10, 20), answered('model', 21)], { outage: null }],
  [
    'waits on after an answer from before the outage',
    [failed(10, 20), answered('model', 9)],
    { outage: { since: 10 } },
  ],
  ["waits on after another provider's answer", [failed(10, 20), answered('search', 21)], { outage: { since: 10 } }],
])('a run %s', (_rule, moves, expected) => {
  expect(after(moves)).toMatchObject(expected);
});

test('every halt but one for funds aborts the calls in flight', () => {
  expect(['timeout', 'insufficient_funds'].map((reason) => abortsCalls(after([halt(reason)])))).toEqual([true, false]);
});

test('a run at work always has a deadline, and one that has ended has neither that nor an outage', () => {
  const kinds = ['queue', 'start', 'await_user', 'reopen'].map((kind) => ({ kind }));
  const moves = fc.array(fc.constantFrom(...kinds, halt('timeout'), end, failed(1, 2), answered('model', 3)));
  const holds = (run) => isAtWork(run) === (run.deadline !== null) && (!hasEnded(run) || run.outage === null);
  fc.assert(
    fc.property(moves, (some) => holds(after(some))),
    { seed: 1 },
  );
});
