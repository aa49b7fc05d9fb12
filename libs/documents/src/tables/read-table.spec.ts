import { LIMITS } from '#contract';
import { workbookOf } from '../../../../test/support/workbook.js';
import { isProse } from '../file-formats.js';
import { readDocuments } from '../read-documents.js';

async function read(content, filename = 'firms.csv', options = {}) {
  const { documents, warnings } = await readDocuments(Buffer.from(await content), filename, options);
  return { documents: [...documents], warnings };
}

test('a row is the same record as its JSON', async () => {
  const record = { Company: 'Acme', Website: 'acme.test', founded_year: '1990', text: 'Anvils.\n\nBy hand.' };
  const fromJson = await read(JSON.stringify(record), 'firms.json');
  const [keys, values] = [Object.keys(record), Object.values(record)];
  expect(fromJson.documents).toMatchObject([{ text: 'Founded year: 1990\n\nAnvils.\n\nBy hand.' }]);
  expect(await read(`${keys}\n"${values.join('","')}"`)).toEqual(fromJson);
  expect(await read(`${keys.join('\t')}\n"${values.join('"\t"')}"`, 'firms.tsv')).toEqual(fromJson);
  expect(await read(workbookOf([{ rows: [keys, values] }]), 'firms.XLSX')).toEqual(fromJson);
  expect(isProse('firms.csv')).toBe(false);
});

test('no cell is lost to a repeated, missing or awkward header, and no row to a missing name', async () => {
  const { documents, warnings } = await read('name,tag,tag,,constructor\nAcme,a,b,c,d,e\n,f');
  expect(documents).toMatchObject([
    { name: 'Acme', text: 'Name: Acme\nTag: a\nTag 2: b\nColumn D: c\nConstructor: d\nColumn F: e' },
    { name: 'firms, row 3', text: 'Tag: f' },
  ]);
  expect(warnings).toEqual([expect.stringContaining('row 2: more cells'), expect.stringContaining('row 3: no name')]);
});

test('where the names are unclear, the first text is used with a warning, until name_column says', async () => {
  const text = 'id,Country,Capital\n1,Mali,Bamako';
  expect(await read(text)).toMatchObject({
    documents: [{ name: 'Mali' }],
    warnings: expect.arrayContaining([expect.stringMatching(/"Country" was used\. Give name_column/)]),
  });
  expect(await read(text, 'a.csv', { name_column: 'capital' })).toMatchObject({
    documents: [{ name: 'Bamako' }],
    warnings: [],
  });
});

test.each([
  [14, 45_352, '2024-03-01'],
  ['d/m/yy h:mm', 45_352.75, '2024-03-01 18:00:00'],
  ['[$-407]mmmm yyyy;@', 45_352, '2024-03-01'],
  [20, 0.5, '12:00:00'],
  [10, 0.075, '7.5%'],
  ['00000', 501, '00501'],
  ['#,##0 &quot;days&quot;;[Red]-#,##0', -1_200_000, '-1200000'],
  [0, '0.30000000000000004', '0.3'],
  [0, '1.2E+3', '1200'],
])('a number of format %j, %s, reads %s', async (format, value, text) => {
  const rows = [
    ['Name', 'Value'],
    ['Acme', { xml: ` s="1"><v>${value}</v>` }],
  ];
  const { documents } = await read(workbookOf([{ rows }], { formats: [format] }), 'a.xlsx');
  expect(documents[0].text).toBe(`Name: Acme\nValue: ${text}`);
});

test('each visible table of a workbook is read, with its merged cells, truth values and 1904 dates', async () => {
  const sheets = [
    { name: 'North', rows: [['Name', 'City'], ['Acme', 'Oslo'], ['Bolt']], merged: 'B2:B3' },
    {
      name: 'South',
      rows: [
        ['Name', 'Listed', 'Since', 'Staff'],
        ['Cedar', { xml: ' t="b"><v>0</v>' }, { xml: ' s="1"><v>0</v>' }, { xml: ' t="e"><f>1/0</f><v>#DIV/0!</v>' }],
      ],
    },
  ];
  const { documents, warnings } = await read(workbookOf(sheets, { formats: [14], date1904: true }), 'a.xlsx');
  expect(documents.map(({ text }) => text)).toEqual([
    'Name: Acme\nCity: Oslo',
    'Name: Bolt\nCity: Oslo',
    'Name: Cedar\nListed: false\nSince: 1904-01-01',
  ]);
  expect(warnings).toEqual([expect.stringContaining('sheet "South", row 2: a formula has an error')]);
});

test.each([
  ['no rows', 'name,url\n', /holds no rows/],
  ['too many rows', `name\n${'Acme\n'.repeat(LIMITS.documentsPerUpload + 1)}`, /more than 100,000/],
  ['too many columns', `name,url\nAcme${',x'.repeat(LIMITS.tableColumns)}`, /row 2: more than 1,000 columns/],
])('a table with %s is refused', async (_, text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});

test('what comes far down a long sheet counts as it would at the top', async () => {
  const firms = Array.from({ length: 3_000 }, (_, index) => [`Firm ${index}`, index === 0 ? 'Oslo' : null]);
  const rows = [['name', 'city'], ...firms, ['name', 'city'], ['Last', null, 'last.test'], ['Total', 3_001]];
  const sheet = { rows, merged: 'B2:B3001', links: { A3000: 'https://linked.test' } };
  const { documents, warnings } = await read(workbookOf([sheet]), 'firms.xlsx');
  expect(documents).toHaveLength(3_001);
  expect(documents.slice(-3)).toMatchObject([
    { name: 'Firm 2998', url: 'https://linked.test' },
    { name: 'Firm 2999', text: expect.stringContaining('City: Oslo') },
    { name: 'Last', url: 'https://last.test' },
  ]);
  expect(warnings).toEqual(
    expect.arrayContaining([
      expect.stringContaining('row 3002: the header again'),
      expect.stringContaining('row 3004: a total'),
    ]),
  );
});
