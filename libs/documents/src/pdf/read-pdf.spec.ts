import { UnreadableFileError } from '../file-report.js';
import { readDocuments } from '../read-documents.js';
import { readPage } from '../read-page.js';

/** Draws text with its baseline `y` points below the top of the page. */
const at = (x: number, y: number, text: string, size = 10) => `BT /F ${size} Tf ${x} ${800 - y} Td (${text}) Tj ET\n`;
const column = (x: number, y: number, lines: string[]) => lines.map((line, index) => at(x, y + 12 * index, line));

function pdf(pages: string[][], { onPage = '', inTrailer = '' } = {}): Buffer {
  const objects = [
    '<< /Type /Catalog /Pages 2 0 R >>',
    `<< /Type /Pages /Count ${pages.length} /Kids [${pages.map((_, index) => `${4 + 2 * index} 0 R`).join(' ')}] >>`,
    '<< /Type /Font /Subtype /Type1 /BaseFont /Courier /Encoding /WinAnsiEncoding >>',
    ...pages.flatMap((drawn, index) => [
      `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 600 800] /Resources << /Font << /F 3 0 R >> >>
        /Contents ${5 + 2 * index} 0 R ${onPage} >>`,
      `<< /Length ${drawn.join('').length} >>\nstream\n${drawn.join('')}\nendstream`,
    ]),
  ];
  let file = '%PDF-1.4\n';
  let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
  for (const [index, object] of objects.entries()) {
    table += `${String(file.length).padStart(10, '0')} 00000 n \n`;
    file += `${index + 1} 0 obj\n${object}\nendobj\n`;
  }
  const trailer = `trailer\n<< /Size ${objects.length + 1} /Root 1 0 R ${inTrailer} >>\nstartxref\n${file.length}\n%%EOF`;
  return Buffer.from(file + table + trailer, 'latin1');
}

const read = (bytes: Buffer) => readPage({ bytes, contentType: 'text/html', url: 'https://list.test/firms' });
const textOf = async (...pages: string[][]) => (await read(pdf(pages))).text;

test('lines are joined into paragraphs under their heading, and broken words are mended', async () => {
  const lines = ['Acme is a well-known manu-', 'facturer of anvils, well-', 'known in Oslo.', 'Bolt makes screws.'];
  const page = await read(pdf([[...column(50, 130, [...lines, '\x95 Nuts', '\x95 Pins']), at(50, 100, 'Firms', 18)]]));
  expect(page).toMatchObject({
    title: 'Firms',
    text: '# Firms\n\nAcme is a well-known manufacturer of anvils, well-known in Oslo.\n\nBolt makes screws.\n\n- Nuts\n- Pins',
  });
});

test('a list of names is not taken for a paragraph', async () => {
  const lines = ['Acme AS, Oslo, makes anvils', 'Bolt SpA, Rome, makes screws'];
  expect(await textOf(column(50, 100, lines))).toBe(lines.join('\n\n'));
});

test('columns are read one after the other, in whichever order they were drawn', async () => {
  const left = ['Acme makes anvils in Oslo', 'and sells them to many a', 'smith in the north, while'];
  const right = ['its rival makes screws and', 'sells them in Rome to all', 'the builders of that city.'];
  const [first, second] = [column(50, 130, left), column(320, 130, right)];
  const title = at(200, 100, 'Two firms and their trade', 16);
  const expected = `# Two firms and their trade\n\n${[...left, ...right].join(' ')}`;
  expect(await textOf([title, ...second, ...first])).toBe(expected);
  expect(await textOf([title, ...first.flatMap((line, index) => [line, second[index]])])).toBe(expected);
});

test('a table keeps its rows, its header and its wrapped cells', async () => {
  const row = (y: number, ...cells: string[]) => cells.map((cell, index) => at(50 + 150 * index, y, cell));
  const drawn = [
    ...row(100, 'Name', 'Trade', 'Staff'),
    ...row(115, 'Acme', 'Anvils and', '40'),
    at(200, 127, 'hammers'),
    ...row(142, 'Bolt', 'Screws', '7'),
  ];
  expect(await textOf(drawn)).toBe(
    '| Name | Trade | Staff |\n| --- | --- | --- |\n| Acme | Anvils and hammers | 40 |\n| Bolt | Screws | 7 |',
  );
});

test('a sentence runs on over the header and number of the next page', async () => {
  const page = (number: number, text: string) => [
    at(50, 30, 'Trade list'),
    at(50, 200, text),
    at(300, 780, `${number}`),
  ];
  expect(await textOf(page(1, 'Acme makes'), page(2, 'anvils.'))).toBe('Trade list\n\nAcme makes anvils.');
});

test('a link lies on the words under it, and scripts are no links', async () => {
  const link = (action: string) => `<< /Subtype /Link /Rect [74 697 116 710] /A << ${action} >> >>`;
  const onPage = `/Annots [${link('/S /URI /URI (https://acme.test/)')} ${link('/S /JavaScript /JS (go())')}]`;
  const { links } = await read(pdf([[at(50, 100, 'See Acme AS for anvils.')]], { onPage }));
  expect(links).toEqual([{ url: 'https://acme.test/', text: 'Acme AS', start: 4 }]);
});

test('pages past the limit and pages with no text are reported', async () => {
  const pages = Array.from({ length: 501 }, (_, index) => (index === 1 ? [] : [at(50, 200, `Firm ${index + 1}.`)]));
  const { documents, warnings } = await readDocuments(pdf(pages), 'firms.pdf');
  expect([...documents]).toMatchObject([{ kind: 'prose', name: 'firms', text: expect.stringMatching(/Firm 500\.$/) }]);
  expect(warnings).toEqual([expect.stringContaining('first 500 of 501'), expect.stringContaining('page 2: no text')]);
});

const key = `<${'ab'.repeat(32)}>`;
const inTrailer = `/ID [${key} ${key}] /Encrypt << /Filter /Standard /V 1 /R 2 /P -1 /O ${key} /U ${key} >>`;

test.each([
  [/encrypted/, pdf([[at(50, 100, 'Acme')]], { inTrailer })],
  [/run OCR/, pdf([['0 0 600 800 re f']])],
  [/damaged/, pdf([[at(50, 100, 'Acme')]]).subarray(0, 60)],
])('a file that cannot be read says %s', async (message, bytes) => {
  await expect(read(bytes)).rejects.toThrow(UnreadableFileError);
  await expect(read(bytes)).rejects.toThrow(message);
});
