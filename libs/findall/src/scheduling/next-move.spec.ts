import { nextMove } from './next-move.js';

const searching = {
  generator: 'core',
  conditions: [{}, {}],
  matchLimit: 10,
  judge: 'model',
  sources: ['docs'],
  listed: false,
  inReview: false,
  stoppedBy: null,
  status: 'running',
  terminationReason: null,
  rechecksOpen: 0,
  rechecksMatched: 0,
  plan: [],
  leadsLeft: true,
  generated: 0,
  matched: 0,
  unmatched: 0,
  discarded: 0,
  held: 0,
  misses: 0,
  extraPatience: 0,
  odds: {},
  longShots: false,
};
// Steps are written as their kind, followed by the bits of the conditions they fit if they are bets.
const groupOf = (label) => {
  const [kind, bits] = label.split(' ');
  return { kind, lane: bits ? parseInt(bits, 2) : null };
};
const work = (release) => ({
  kind: 'work',
  release: Object.entries(release).map(([label, count]) => ({ ...groupOf(label), count })),
});
const finish = (reason) => ({ kind: 'finish', reason });

const plenty = { evaluate: 1_000 };
const poor = { tried: 100, matched: 1 };

test.each([
  ['drafts while under review', { inReview: true }, { draft: 1, identify: 9 }, {}, work({ draft: 1 })],
  ['plans first', { plan: null }, { plan: 1, identify: 9 }, {}, work({ plan: 1 })],
  ['discovers when it has no candidates', {}, { discover: 1 }, {}, work({ discover: 1 })],
  [
    'judges no more than it needs while all pass',
    { generated: 40, matched: 4 },
    plenty,
    { evaluate: 2 },
    work({ evaluate: 4 }),
  ],
  [
    'judges more at once when few pass',
    { generated: 90, matched: 4, unmatched: 15 },
    plenty,
    {},
    work({ evaluate: 24 }),
  ],
  ['caps its window', { generated: 900, unmatched: 100 }, plenty, {}, work({ evaluate: 64 })],
  ['reads what it has found before it searches again', {}, { search: 3, read: 10 }, {}, work({ read: 6 })],
  ['reads nothing while it has names enough', {}, { read: 10, identify: 50 }, {}, work({ identify: 16 })],
  [
    'plans no round before the last is judged',
    { generated: 1 },
    { explore: 1, evaluate: 1 },
    {},
    work({ evaluate: 1 }),
  ],
  ['holds bare names back while pages may link to them', {}, { read: 1, admit: 39 }, {}, work({ read: 1 })],
  ['takes bare names once it has many', {}, { read: 1, admit: 40 }, {}, work({ admit: 16 })],
  ['plans a round when it has nothing else', {}, { explore: 1 }, {}, work({ explore: 1 })],
  [
    'takes first the names that fit most',
    {},
    { 'identify 01': 50, 'identify 11': 9 },
    {},
    work({ 'identify 11': 9, 'identify 01': 7 }),
  ],
  [
    'gives names that fit nothing a short trial',
    {},
    { 'identify 00': 50 },
    { 'identify 00': 3 },
    work({ 'identify 00': 5 }),
  ],
  [
    'goes on with a kind of name that pays',
    { odds: { 0: { tried: 100, matched: 20 } } },
    { 'identify 00': 50 },
    {},
    work({ 'identify 00': 16 }),
  ],
  [
    'searches again before it tries long shots',
    { odds: { 1: poor } },
    { 'identify 01': 50, 'read 01': 2, explore: 1 },
    {},
    work({ explore: 1 }),
  ],
  [
    'reads on in poor lists that may share names',
    { odds: { 0: poor, 1: poor, 2: poor } },
    { 'identify 01': 50, 'read 10': 2, 'read 00': 2 },
    {},
    work({ 'read 10': 2 }),
  ],
  [
    'tries the best long shots once searching has dried up',
    { longShots: true, odds: { 0: poor, 1: { tried: 100, matched: 5 } } },
    { 'identify 00': 50, 'identify 01': 12, explore: 1 },
    {},
    work({ 'identify 01': 12 }),
  ],
  [
    'does not count rechecks against its limit',
    { generated: 50, matched: 38, rechecksMatched: 30 },
    plenty,
    {},
    work({ evaluate: 2 }),
  ],
  [
    'judges only its rechecks once it is at its limit',
    { generated: 50, matched: 10, rechecksOpen: 3 },
    { ...plenty, discover: 1 },
    {},
    work({ evaluate: 3 }),
  ],
  ['ends at its limit', { generated: 20, matched: 10 }, plenty, {}, finish('match_limit_met')],
  ['lets work under way settle first', { generated: 20, matched: 10 }, plenty, { evaluate: 1 }, work({})],
  ['enriches before it ends', { generated: 10, matched: 10 }, { enrich: 3 }, {}, work({ enrich: 3 })],
  [
    'ends when nothing is left',
    { leadsLeft: false, generated: 3, unmatched: 2, discarded: 1 },
    {},
    {},
    finish('candidates_exhausted'),
  ],
  ['gives up after many misses', { generated: 200, unmatched: 150, misses: 150 }, plenty, {}, finish('low_match_rate')],
  [
    'never gives up on a given list',
    { listed: true, generated: 900, unmatched: 500, misses: 500 },
    plenty,
    {},
    work({ evaluate: 64 }),
  ],
  [
    'abandons enrichment when cancelled',
    { status: 'cancelling', terminationReason: 'user_cancelled' },
    { enrich: 3 },
    {},
    finish('user_cancelled'),
  ],
  [
    'counts every verdict in a preview',
    { generator: 'preview', generated: 10, matched: 3, unmatched: 7 },
    {},
    {},
    finish('match_limit_met'),
  ],
])('a run %s', (_rule, state, steps, open, expected) => {
  const backlog = Object.entries(steps).map(([label, count]) => ({
    ...groupOf(label),
    waiting: count - (open[label] ?? 0),
    open: open[label] ?? 0,
  }));
  expect(nextMove({ ...searching, ...state }, backlog)).toEqual(expected);
});
