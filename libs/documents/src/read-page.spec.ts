import iconv from 'iconv-lite';
import { UnreadableFileError } from './file-report.js';
import { readPage } from './read-page.js';

const read = (content: string | Buffer, contentType: string, url = 'https://list.test/firms') =>
  readPage({ bytes: Buffer.from(content), contentType, url });

const GERMAN = 'Die Größe der Bäckerei: „5 €“.';
const POLISH = 'Spółka założyła oddział w Łodzi i zajmuje się stalą.';
const RUSSIAN = 'Завод выпускает наковальни и молоты.';
const JAPANESE = '東京の会社です。金床を作っています。';

test.each([
  [GERMAN, 'utf-8', 'iso-8859-1', 'iso-8859-1'],
  [GERMAN, 'windows-1252', 'utf-8', 'utf-8'],
  [GERMAN, 'windows-1252', 'nonsense', 'utf-16'],
  [GERMAN, 'utf-16', 'iso-8859-1', ''],
  [POLISH, 'iso-8859-2', 'iso-8859-1', 'iso-8859-2'],
  [POLISH, 'windows-1250', '', ''],
  [JAPANESE, 'shift_jis', 'Shift_JIS', ''],
  [JAPANESE, 'shift_jis', '', ''],
  [JAPANESE, 'euc-jp', 'Shift_JIS', 'euc-jp'],
  [JAPANESE, 'euc-jp', '', ''],
  [RUSSIAN, 'windows-1251', 'iso-8859-1', ''],
  [RUSSIAN, 'koi8-r', '', ''],
  ['这是一家在中国生产铁砧的公司，有一百人。', 'gbk', '', ''],
  ['這是一家在台灣生產鐵砧的公司，有一百人。', 'big5', '', ''],
  ['이 회사는 서울에서 모루를 만드는 기업입니다.', 'euc-kr', '', ''],
])('%s in %s is read when the header says "%s" and the page "%s"', async (text, encoding, header, meta) => {
  const bytes = iconv.encode(`<!--${' '.repeat(2_000)}--><meta charset="${meta}"><p>${text}</p>`, encoding);
  expect((await read(bytes, `text/html; charset=${header}`)).text).toBe(text);
});

test.each(['', 'text/plain', 'application/octet-stream', 'application/pdf'])(
  'HTML sent as "%s" is HTML',
  async (type) => {
    expect(await read('\n<!DOCTYPE html><title>Acme</title><p>Anvils.', type)).toMatchObject({
      title: 'Acme',
      text: 'Anvils.',
    });
  },
);

test('XHTML may close a script in its start tag', async () => {
  const { text } = await read(
    '<?xml version="1.0"?><html><script src="a.js"/><p>Anvils.</p></html>',
    'application/xhtml+xml',
  );
  expect(text).toBe('Anvils.');
});

test('Markdown loses its link syntax and keeps its links', async () => {
  const markdown = `<p align="center"></p>

# Firms

- [**Acme**](https://acme.test/a_(b) "Site") \\- anvils [1]
- [![Bolt](logo.png)](/bolt), [Cog][c], <https://dent.test>

[c]: https://cog.test`;
  const { title, text, links } = await read(markdown, 'text/plain', 'https://list.test/README.md');
  expect([title, text.trim()]).toEqual(['Firms', '# Firms\n\n- Acme - anvils [1]\n- Bolt, Cog, https://dent.test']);
  expect(links.map(({ url, start }) => [url, text.slice(start ?? 0).slice(0, 3)])).toEqual([
    ['https://acme.test/a_(b)', 'Acm'],
    ['https://list.test/bolt', 'Bol'],
    ['https://cog.test/', 'Cog'],
    ['https://dent.test/', 'htt'],
  ]);
});

test('text gives the addresses written in it', async () => {
  const { links } = await read('[draft] Acme (https://acme.test/en).', 'text/plain');
  expect(links).toEqual([{ url: 'https://acme.test/en', text: 'https://acme.test/en', start: 14 }]);
});

test('JSON gives a section to each record', async () => {
  const { text, links } = await read('[{"name": "Acme", "url": "https://acme.test"}, {"name": "Bolt"}]', 'text/html');
  expect(text).toBe('## Acme\n\nName: Acme\nUrl: https://acme.test\n\n## Bolt\n\nName: Bolt');
  expect(links).toHaveLength(1);
});

test.each([
  ['image/svg+xml', '<svg></svg>'],
  ['text/html', 'PK\x03\x04'],
  ['', Buffer.from(Array.from({ length: 512 }, (_, index) => (index * 37) % 256))],
])('what has no text is refused, sent as "%s"', async (type, content) => {
  await expect(read(content, type)).rejects.toThrow(UnreadableFileError);
});
