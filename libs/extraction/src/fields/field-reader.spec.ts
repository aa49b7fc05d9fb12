import { type JsonObject, Tally } from '#contract';
import { SourceText } from '#evidence';
import { readOutputSchema } from '#schema';
import { completionReply, errorReply, type ModelServerOptions } from '../../../../test/stand-ins/model-server.js';
import { parsingModel } from '../../../../test/stand-ins/parsing-model.js';
import { setUp } from '../../../../test/support/model-connection.js';
import { FieldReader } from './field-reader.js';

const ITEMS = {
  type: 'array',
  items: { type: 'object', properties: { item: { type: 'string' }, price: { type: 'number' } } },
};
const itemsOf = (count: number) => Array.from({ length: count }, (_, n) => ({ item: `Anvil ${n}`, price: n + 0.5 }));
const tableOf = (items: { item: string; price: number }[]) =>
  ['| Item | Price |', '| --- | --- |', ...items.map(({ item, price }) => `| ${item} | ${price} |`)].join('\n');

async function read(text: string, properties: JsonObject, answer: ModelServerOptions['answer'] = parsingModel) {
  const { client, requests } = await setUp(answer);
  const tally = new Tally(new AbortController().signal);
  const reader = new FieldReader(
    { source: new SourceText('source_1', { url: '', title: 'Bill', text }), text },
    {},
    tally,
  );
  const fields = readOutputSchema({ type: 'object', properties }, []);
  const findings = await reader.byModel(fields, { id: 'medium', client, tier: 'core' });
  return { findings, values: findings.map(({ value }) => value), warnings: tally.warnings, requests };
}

test('every row of a long table comes back in order, beside a value that follows it', async () => {
  const items = itemsOf(200);
  const text = `${tableOf(items)}\n\nTotal: 20,000`;
  const { values, findings, warnings } = await read(text, {
    items: { ...ITEMS, minItems: 200 },
    total: { type: 'number' },
  });
  expect([values, warnings]).toEqual([[items, 20_000], []]);
  expect(findings[0].citations).toMatchObject([{ source_id: 'source_1' }]);
  expect(findings[0].citations[0].excerpts.filter((excerpt) => text.includes(excerpt))).toHaveLength(200);
  expect(findings[0].parts[199]).toMatchObject({
    field: 'items.199',
    citations: [{ excerpts: ['| Anvil 199 | 199.5 |'] }],
  });
});

test('CSV rows keep their header in every part', async () => {
  const items = itemsOf(200);
  const text = ['Item,Price', ...items.map(({ item, price }) => `${item},${price}`)].join('\r\n');
  expect((await read(text, { items: ITEMS })).values).toEqual([items]);
});

test('equal rows are all kept', async () => {
  const items = Array(130).fill({ item: 'Nail', price: 1 });
  expect((await read(tableOf(items), { items: ITEMS })).values).toEqual([items]);
});

test.each([
  ['prompt', errorReply(400, 'Too much', { code: 'context_length_exceeded' })],
  ['answer', completionReply({ content: '{"q1":' }, { finishReason: 'length' })],
])('a part whose %s is too long is read in smaller ones, with no row left out', async (_, tooLong) => {
  const items = itemsOf(50).map(({ item, price }) => ({ item: `${item} ${'of wrought iron '.repeat(8)}each`, price }));
  const { values } = await read(tableOf(items), { items: ITEMS }, (call) =>
    call.input.includes('[20]') ? tooLong : parsingModel(call),
  );
  expect(values).toEqual([items]);
});

test('a passage that is too long by itself fails with the cause', async () => {
  const tooLong = () => errorReply(400, 'Too much', { code: 'context_length_exceeded' });
  await expect(read('Total: 5', { total: {} }, tooLong)).rejects.toMatchObject({ reach: 'request' });
});

test('rows that the checks throw away are reported', async () => {
  const { values, warnings } = await read(tableOf(itemsOf(200)), { items: ITEMS }, async (call) => {
    const { q1 } = (await parsingModel(call)) as { q1: object };
    return {
      q1: call.input.includes('Anvil 100 ') ? { ...q1, quotes: [{ passage: 1, text: 'Made up', supports: null }] } : q1,
    };
  });
  expect(values[0]).toHaveLength(140);
  expect(warnings).toEqual([{ type: 'incomplete', message: expect.stringContaining('lacks 1 of 4 parts') }]);
});

test('rows beyond the last part are reported', async () => {
  const { values, warnings, requests } = await read(tableOf(itemsOf(6_100)), { items: ITEMS });
  expect([(values[0] as object[]).length, requests.length]).toEqual([5_999, 100]);
  expect(warnings).toEqual([{ type: 'incomplete', message: expect.stringContaining('only the first') }]);
});

test('a joined list is checked against its whole schema', async () => {
  const { findings } = await read(tableOf(itemsOf(200)), { items: { ...ITEMS, maxItems: 100 } });
  expect(findings).toMatchObject([{ value: null, reasoning: expect.stringContaining('100') }]);
});

test('a long text is read to its end, and parts that disagree are reported', async () => {
  const filler = Array.from({ length: 100 }, (_, n) => `Clause ${n} ${'binds both sides and '.repeat(30)}ends.`);
  const text = ['Owner: Ann', ...filler, 'Owner: Bob', 'Total: 7'].join('\n\n');
  const { values, warnings } = await read(text, { owner: { type: 'string' }, total: { type: 'number' } });
  expect(values).toEqual(['Ann', 7]);
  expect(warnings).toEqual([{ type: 'conflict', message: expect.stringMatching(/^"owner"/) }]);
});
