import { execFile } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import type { Question } from '#judges';
import { Closing } from '../../bench/closing.js';
import { examinedOf } from '../../bench/eval/examined.js';
import { startGoldJudge } from '../../bench/eval/gold-judge.js';
import type { Outcome } from '../../bench/eval/score.js';
import { answerPrompt } from '../../libs/judges/src/llm/answer.prompt.js';
import { GoldModel } from '../stand-ins/gold-model/index.js';
import type { ModelCall } from '../stand-ins/model-server.js';
import { ANVIL_MAKERS, ANVILS, MAKERS } from '../support/makers.js';
import { CLEARED, scratchFolder } from '../support/muster.js';

const folder = scratchFolder();
afterAll(folder.remove);

function save(path: string, rows: object[]) {
  mkdirSync(join(folder.path, path, '..'), { recursive: true });
  writeFileSync(join(folder.path, path), rows.map((row) => `${JSON.stringify(row)}\n`).join(''));
}

function evaluate(...args: string[]) {
  const env = { PATH: process.env.PATH, ...CLEARED };
  return promisify(execFile)(process.execPath, ['scripts/bench.mjs', 'eval', folder.path, ...args], { env });
}

beforeAll(() => {
  // The answers are spoilt on purpose: two true matches are left out, one is undecided, and a kayak maker is put in.
  const [, , undecided, ...rest] = ANVIL_MAKERS.slice(0, 8).map(({ url }) => url);
  save('makers/records.jsonl', MAKERS.slice(0, 24));
  save('makers/queries.jsonl', [
    {
      kind: 'stated',
      objective: 'Find companies that manufacture anvils',
      entity_type: 'companies',
      match_conditions: [ANVILS],
      gold: [...rest, MAKERS[1].url],
      undecided: [undecided],
    },
  ]);
});

test('the evaluation scores a collection, the loopback web and the baseline, and can miss a target', async () => {
  const { stdout } = await evaluate('--only', 'collection,web', '--generator', 'base', '--json');
  const { datasets, targets } = JSON.parse(stdout);
  const [collection, web, baseline] = ['collection', 'web', 'baseline'].map((part) => datasets[0][part].queries[0]);

  expect(collection).toMatchObject({ matches: 8, precision: 5 / 7, recall: 5 / 6, absentExcerpts: 0 });
  expect(targets.filter(({ isMet }) => isMet === false)).toContainEqual(
    expect.objectContaining({ measure: 'makers, collection: precision on stated queries' }),
  );
  expect(web).toMatchObject({ absentExcerpts: 0, duplicates: 0, planted: 0, error: null });
  expect(web.discovered).toBeGreaterThanOrEqual(0.5);
  expect(baseline.usage.searches).toBe(1);
}, 240_000);

test('the evaluation scores attribution, and counts what it gets wrong', async () => {
  const [own, other] = ['Ida Lind is a chemist.', 'Bolt makes screws.'];
  const cases = [own, other, other].map((sentence, n) => ({
    entity: 'Ida Lind',
    sentence,
    about: n < 2 ? 'own' : 'other',
  }));
  save('attribution/texts.jsonl', [{ text: `${own} ${other}`, cases }]);
  const { stdout } = await evaluate('--only', 'attribution', '--json');
  expect(JSON.parse(stdout).attribution).toMatchObject({ own: 0.5, other: 0, mistakes: [cases[1]] });
});

test('the evaluation names the data that a part lacks', async () => {
  await expect(evaluate('--only', 'pages')).rejects.toMatchObject({
    code: 2,
    stderr: expect.stringContaining('needs pages/expected.jsonl'),
  });
});

describe('the gold judge', () => {
  afterAll(() => rmSync(join(folder.path, 'things'), { recursive: true, force: true }));

  const record = (name: string, label: string, text: string) => ({ name, url: `https://${label}.test/`, text });
  const filler = Array.from({ length: 300 }, (_, n) => record(`Entry ${n}`, `entry-${n}`, `It sorts ${n} buttons.`));
  const [namesake, hidden] = [
    record('Atlas', 'atlas-knots', 'A zither tutor for sailors.'),
    record('Quiet', 'quiet', 'Nothing here hints at music.'),
  ];
  const players = [
    record('Atlas', 'atlas-strings', 'Tunes a zither by ear.'),
    record('Notes.md', 'notes', 'Keeps zither scores.'),
    record(`On the ${'very '.repeat(40)}long history of one instrument.`, 'paper', 'We survey the zither.'),
    { name: 'Unlinked', url: 'urn:shelf:7', text: 'Records a zither.' },
  ];
  const records = [...filler, ...players, namesake, hidden];
  const urlsOf = (some: { url: string }[]) => some.map(({ url }) => url);
  const [MUSIC, FREE] = ['music', 'free'].map((name) => ({ name, description: `Must be ${name} (in some sense).` }));
  const query = (gold: { url: string }[]) => ({
    kind: 'topic',
    objective: 'Find free things for music',
    entity_type: 'things',
    match_conditions: [MUSIC, FREE],
    gold: urlsOf(gold),
    met: [urlsOf([...gold, filler[0]]), urlsOf([...gold, namesake])],
    wordings: [['zither'], ['gratis']],
  });

  test('decides from the answers, and counts the records that a run showed it', async () => {
    save('things/records.jsonl', records);
    save('things/queries.jsonl', [query(players), query([...players, hidden])]);
    const { stdout, stderr } = await evaluate('--judge', 'gold', '--generator', 'base', '--json');
    const { datasets, summary } = JSON.parse(stdout);
    const [found, missed] = datasets[0].collection.queries;

    expect(stderr).toContain('makers: skipping 1 of 1 queries');
    expect(found).toMatchObject({ recall: 1, precision: 1, records: 306, lost: [], absentExcerpts: 0, error: null });
    expect(found.examined).toBe(found.judged);
    // Only the wordings can have brought the gold forward from the end of the collection.
    expect(found.examinedTo90).toBeLessThan(found.examined);
    expect(missed).toMatchObject({ recall: 0.8, examinedTo90: null, ending: 'low_match_rate' });
    expect(missed.examined).toBeLessThan(records.length);
    expect(summary).toMatchObject({
      meanRecall: 0.9,
      reached90: 1,
      meanShareTo90: (found.examinedTo90 / 306 + 1) / 2,
      tokens: [found, missed].reduce((sum, { usage }) => sum + usage.input_tokens + usage.output_tokens, 0),
    });
  }, 120_000);

  test('counts towards 90% only the gold that matched', () => {
    const gold = [...'abcdefghij'];
    const figures = (matched: string[]) => examinedOf(['x', ...gold, 'y'], new Set(gold), new Set(matched), 20);
    expect(figures(gold)).toMatchObject({ examined: 12, examinedTo90: 10, lost: [] });
    expect(figures(gold.slice(1))).toMatchObject({ examinedTo90: 11, lost: ['a'] });
    expect(figures(gold.slice(2))).toMatchObject({ examinedTo90: null, lost: ['a', 'b'] });
  });

  test('answers a re-ask of one condition with another quote, or else with unknown', () => {
    const text = 'It plays a zither. It costs nothing.';
    const subject = { name: 'Lute', url: 'https://lute.test/', entityType: 'things' };
    const gold = new GoldModel(
      [{ ...subject, text }],
      [MUSIC, FREE].map((one) => ({ ...one, met: new Set(one === FREE ? [subject.url] : []), wordings: [] })),
    );
    const reask = (...refused: string[]) =>
      gold.reply(
        answerPrompt({
          subject,
          fields: [{ kind: 'condition', ...FREE }],
          passages: [{ text, headings: [], source: { id: 's', title: 'Lute', own: true } }],
          objections: [{ field: 'free', value: 'met', reasons: refused.map((one) => `the quote "${one}" is wrong`) }],
        } as unknown as Question) as unknown as ModelCall,
      );
    expect(reask('It plays a zither.')).toMatchObject({
      q1: { verdict: 'met', quotes: [{ passage: 1, text: 'It costs nothing.' }] },
    });
    expect(reask('It plays a zither.', 'It costs nothing.')).toMatchObject({ q1: { verdict: 'unknown', quotes: [] } });
  });

  test('fails a run that sent a prompt it does not know, even if the run carried on', () =>
    Closing.after(async (closing) => {
      const { model, during } = await startGoldJudge(records, closing);
      const { error } = await during({ ...query(players), number: 1, undecided: [] }, async () => {
        const response_format = { type: 'json_schema', json_schema: { name: 'riddle' } };
        const body = JSON.stringify({ model: 'gold', messages: [{ role: 'user', content: 'Why?' }], response_format });
        await fetch(`${model.baseUrl}/chat/completions`, { method: 'POST', body });
        return { error: null } as Outcome;
      });
      expect(error).toBe('The gold judge cannot answer the prompt "riddle".');
    }));

  test('says what is wrong with data that it cannot answer from', async () => {
    const refusal = (text: string) => ({ code: 2, stderr: expect.stringContaining(text) });
    save('things/records.jsonl', records);
    save('things/queries.jsonl', [{ ...query(players), met: undefined }]);
    await expect(evaluate('--judge', 'gold')).rejects.toMatchObject(refusal('needs a query with "met"'));
    save('things/queries.jsonl', [{ ...query(players), met: [[]] }]);
    await expect(evaluate('--judge', 'gold')).rejects.toMatchObject(refusal('"met" must be a list that has, for each'));
  }, 60_000);
});
