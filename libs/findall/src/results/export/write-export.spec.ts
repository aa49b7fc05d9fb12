import { once } from 'node:events';
import { randomBytes } from 'node:crypto';
import { PassThrough } from 'node:stream';
import { buffer, text } from 'node:stream/consumers';
import { setTimeout as delay } from 'node:timers/promises';
import { parse } from 'csv-parse/sync';
import { fromBufferPromise } from 'yauzl';
import { EXPORT_FORMATS } from '#contract';
import { writeExport } from './write-export.js';

const schemaOf = (conditions, fields) => ({
  match_conditions: conditions.map((name) => ({ name, description: name })),
  enrichments: [
    {
      processor: 'core',
      output_schema: {
        type: 'json',
        json_schema: { type: 'object', properties: Object.fromEntries(fields.map((name) => [name, {}])) },
      },
    },
  ],
});

const match = (name, value = null) => ({
  candidate_id: 'candidate_1',
  name,
  url: 'https://acme.test',
  description: null,
  match_status: 'matched',
  output: {
    anvils: { type: 'match_condition', value: 'yes', is_matched: true, verdict: 'met' },
    fact: { type: 'enrichment', value },
  },
  basis: [
    {
      field: 'anvils',
      confidence: 'high',
      reasoning: 'It says so.',
      citations: [
        { url: 'https://a.test', excerpts: ['One, "two".', 'Three.'] },
        { url: 'https://b.test', excerpts: ['Four.'] },
      ],
    },
  ],
});

function exported(format, rows, more = {}) {
  const candidates = (async function* () {
    yield* rows;
  })();
  return writeExport({ format, schema: schemaOf(['anvils'], ['fact']), candidates, ...more }).body;
}

const csv = async (rows, more?) => parse(await buffer(exported('csv', rows, more)), { bom: true, columns: true });

async function sheet(rows, more?) {
  const zip = await fromBufferPromise(await buffer(exported('xlsx', rows, more)));
  for await (const entry of zip.eachEntry()) {
    if (entry.fileName.endsWith('sheet1.xml')) return text(await zip.openReadStreamPromise(entry));
  }
}

test('a row has each field with its evidence, after a mark that tells Excel the encoding', async () => {
  expect((await buffer(exported('csv', []))).toString()).toMatch(/^\ufeffname,url,description,match_status,anvils,/);
  expect(await csv([match('Société', { a: [1] })])).toMatchObject([
    {
      name: 'Société',
      anvils: 'yes',
      anvils_verdict: 'met',
      anvils_confidence: 'high',
      anvils_quotes: 'One, "two".\nThree.\nFour.',
      anvils_sources: 'https://a.test\nhttps://b.test',
      anvils_reasoning: 'It says so.',
      fact: '{"a":[1]}',
      fact_quotes: '',
    },
  ]);
});

test.each(['=1+1', '+1', '-1+1', '@SUM(A1)', '\t=1', ' =1', '\n=1', '＝1'])('%j is inert text', async (formula) => {
  const schema = schemaOf([formula], ['fact']);
  const [row] = await csv([match(formula, [formula])], { schema });
  expect(row).toMatchObject({ name: `'${formula}`, fact: `'${formula}`, [`'${formula}_quotes`]: '' });
  expect(await sheet([match(formula)])).toContain(
    `<c r="A2" s="1" t="inlineStr"><is><t xml:space="preserve">${formula}<`,
  );
});

test('numbers stay numbers, and text that looks like one stays text', async () => {
  const rows = [-12.5, 0, false, '007', '12345678901234567890'].map((value) => match('Acme', value));
  expect((await csv(rows)).map(({ fact }) => fact)).toEqual(['-12.5', '0', 'false', '007', '12345678901234567890']);
  expect((await sheet(rows)).match(/(?<=<c r="K[2-6]").*?(?=<\/[vt]>)/g)).toEqual([
    '><v>-12.5',
    '><v>0',
    ' t="b"><v>0',
    ' s="1" t="inlineStr"><is><t xml:space="preserve">007',
    ' s="1" t="inlineStr"><is><t xml:space="preserve">12345678901234567890',
  ]);
});

test('a cell is cut to what Excel holds, and what XML forbids is spelled out', async () => {
  const [{ fact }] = await csv([match('Acme', `=${'😀'.repeat(20_000)}`)]);
  expect([fact.length <= 32_767, fact.isWellFormed(), fact.at(-1)]).toEqual([true, true, '…']);
  expect(await sheet([match('a\x1b<&\uffff_x0041_')])).toContain('>a_x001B_&lt;&amp;_xFFFF__x005F_x0041_<');
});

test('columns that would share a name are told apart, and name and url keep theirs', async () => {
  const schema = schemaOf(['Name', 'a'], ['a_quotes', 'name_2']);
  const leading = [{ name: 'url', value: () => 'first' }];
  const [header, row] = parse(await buffer(exported('csv', [match('Acme')], { schema, leading })), { bom: true });
  expect(new Set(header.map((name) => name.toLowerCase())).size).toBe(header.length);
  expect(header).toEqual(expect.arrayContaining(['Name_3', 'name_2', 'a_quotes', 'a_quotes_2']));
  expect([header.slice(0, 3), row.slice(0, 3)]).toEqual([
    ['url_2', 'name', 'url'],
    ['first', 'Acme', 'https://acme.test'],
  ]);
});

test('JSON Lines has whole candidates, after any leading keys', async () => {
  const leading = [{ name: 'seen', value: () => 'today' }];
  const lines = await text(exported('jsonl', [match('=1+1')], { leading }));
  expect(lines).toBe(`${JSON.stringify({ seen: 'today', ...match('=1+1') })}\n`);
});

describe.each(EXPORT_FORMATS)('%s', (format) => {
  test('fails if the candidates do', async () => {
    function* failing() {
      yield match('Acme');
      throw new Error('The database is gone');
    }
    await expect(buffer(exported(format, failing()))).rejects.toThrow('The database is gone');
  });

  test('stops asking for candidates when no one reads, and lets go of them when destroyed', async () => {
    const source = new EventTarget();
    let asked = 0;
    function* many() {
      try {
        while (++asked < 2_000) yield match(randomBytes(5_000).toString('hex'));
      } finally {
        source.dispatchEvent(new Event('released'));
      }
    }
    const released = once(source, 'released');
    const body = exported(format, many());
    body.pipe(new PassThrough());
    for (let before = -1; asked === 0 || before < asked; await delay(50)) before = asked;
    body.destroy();
    await released;
    expect(asked).toBeLessThan(200);
  });
});
