import fc from 'fast-check';
import { isStorable } from '#contract';
import { splitPassages } from '../passages.js';
import { readPage } from '../read-page.js';

const read = (html: string, url = 'https://list.test/firms') =>
  readPage({ bytes: Buffer.from(html), contentType: 'text/html', url });
const outline = async (html: string) =>
  splitPassages((await read(html)).text)
    .filter(({ text }) => !text.startsWith('#'))
    .map(({ headings, text }) => [...headings, text].join(' / '));
const cards = (card: (name: string, city: string) => string) => card('Acme', 'Oslo') + card('Bolt', 'Rome');

describe('a name stays with its own facts', () => {
  test.each([
    ['list items', cards((name, city) => `<li><b>${name}</b><p>${city}`)],
    ['items with line breaks', cards((name, city) => `<li><span>${name}<br>${city}`)],
    ['cards', cards((name, city) => `<div class="firm"><div>${name}</div><div>${city}</div></div>`)],
    ['linked cards', cards((name, city) => `<a href="/${name}"><div>${name}</div><p>${city}</p></a>`)],
    ['cards named by a logo', cards((name, city) => `<div><img alt="${name}"><p>${city}</p></div>`)],
    ['cards with a logo too', cards((name, city) => `<div><img alt="${name} logo"><p>${name}<p>${city}</div>`)],
  ])('in %s', async (_, html) => {
    expect(await outline(html)).toEqual(['- Acme — Oslo', '- Bolt — Rome']);
  });

  test('a heading takes in what stands above it in its card, and nothing after the card', async () => {
    const grid = cards((name, city) => `<div class="firm"><article><p>${city}</p><h3>${name}</h3></article></div>`);
    expect(await outline(`<h1>Firms</h1><div>${grid}</div><p>More soon.</p>`)).toEqual([
      'Firms / Acme / Oslo',
      'Firms / Bolt / Rome',
      'Firms / More soon.',
    ]);
  });

  test('an item that holds a list becomes its heading', async () => {
    expect(await outline('<h1>Firms</h1><ul><li>Norway<ul><li>Acme<li>Bolt</ul><li>Cog</ul>')).toEqual([
      'Firms / Norway / - Acme',
      'Firms / Norway / - Bolt',
      'Firms / - Cog',
    ]);
  });

  test('the entries in a row of a grid are not run together', async () => {
    const row = `<div class="row">${cards((name, city) => `<div class="col">${name} – ${city}</div>`)}</div>`;
    expect(await outline(row + row)).toEqual(['Acme – Oslo', 'Bolt – Rome', 'Acme – Oslo', 'Bolt – Rome']);
  });

  test.each(['<footer>© List AS</footer>', '<div id="footer">© List AS</div>', '<p>© List AS</p>'])(
    '%s falls under no heading',
    async (footer) => {
      expect(await outline(`<h1>Firms</h1><h2>Acme</h2><p>Oslo</p>${footer}`)).toEqual([
        'Firms / Acme / Oslo',
        '© List AS',
      ]);
    },
  );

  test("a card's own footer stays in the card", async () => {
    const html = cards((name, city) => `<article><h2>${name}</h2><footer>${city}</footer></article>`);
    expect(await outline(html)).toEqual(['Acme / Oslo', 'Bolt / Rome']);
  });

  test("a page's own hashes and fences open nothing", async () => {
    const passages = splitPassages((await read('<p># of staff<p>```<h2>Acme</h2>Oslo<br>---')).text);
    expect(passages.map(({ headings }) => headings)).toEqual([[], [], [], ['Acme']]);
  });
});

describe('tables and definitions', () => {
  test.each([
    [
      '<tr><th>Name<th>City<tr><td>Acme<td rowspan=2>Oslo<tr><td>Bolt|Nut',
      ['| Name | City |', '| Name | City | / | Acme | Oslo |', '| Name | City | / | Bolt¦Nut | Oslo |'],
    ],
    [
      '<tr><th rowspan=2>Name<th colspan=2>Staff<tr><th>2020<th>2021<tr><td>Acme<td>4<td><img alt="Unknown">',
      ['| Name | Staff 2020 | Staff 2021 |', '| Name | Staff 2020 | Staff 2021 | / | Acme | 4 | Unknown |'],
    ],
    ['<caption>Acme</caption><tr><th>City<td>Oslo<tr><td>Staff:<td>4', ['Acme', 'City: Oslo', 'Staff: 4']],
    ['<tr><td>Acme<td>Oslo<tr><td>Bolt<td>Rome', ['| Acme | Oslo |', '| Bolt | Rome |']],
    ['<tr><td>Welcome<td><h1>Acme</h1><p>Anvils.', ['Welcome', 'Acme / Anvils.']],
  ])('%s', async (rows, passages) => {
    expect(await outline(`<table>${rows}</table>`)).toEqual(passages);
  });

  test('a definition list gives labelled lines', async () => {
    expect(await outline('<dl><dt>City<dd>Oslo<dd>Rome</dd><div><dt>Staff:<dd>4</div></dl>')).toEqual([
      'City: Oslo — Rome',
      'Staff: 4',
    ]);
  });
});

describe('furniture', () => {
  test.each([
    '<script>let a = "<p>"</script><style>p {}</style><svg><text>Logo</text></svg>',
    '<p hidden>Ignore this</p><p style="display: none">and this</p><p class="d-none">and this',
    '<div id="cookieBanner">We use cookies. <button>Accept</button></div>',
    '<ul class="main-menu"><li><a href="/">Home</a><li><a href="/about">About</a></ul>',
    '<div class="share">Share: <a href="https://social.test">Facebook</a></div>',
    '<form><label>Your email <input type="email"></label></form>',
  ])('is dropped: %s', async (html) => {
    expect((await read(`<p>Anvils.</p>${html}`)).text).toBe('Anvils.');
  });

  test.each([
    '<div class="cookie-card">Acme oat cookies</div>',
    '<ul class="menu"><li>Acme soup, €4</ul>',
    '<ul class="social-firms"><li><a href="/acme">Acme</a></ul>',
    '<div role="tabpanel" hidden>Acme</div>',
    '<div class="hidden md:block">Acme</div>',
    '<button aria-expanded="false">Acme</button>',
    '<a href="/acme"><svg/><span class="sr-only">Acme</span></a>',
    '<nav><a href="/">Home</a><main>Acme</main>',
    '<footer><ul><li><a href="/terms">Terms</a><li>© Acme AS</ul></footer>',
    '<footer><ul><li><a href="mailto:a@acme.test">Mail Acme</a><li><a href="tel:1">Call</a></ul></footer>',
  ])('is not mistaken for content: %s', async (html) => {
    expect((await read(`<p>Anvils.</p>${html}`)).text).toContain('Acme');
  });
});

test('inline elements part words that a style sheet would part, and no others', async () => {
  const { text } = await read(
    '<p><span>Acme</span><span>Oslo</span><span>1949</span>: <span>A</span>n&shy;<b>vils</b>',
  );
  expect(text).toBe('Acme Oslo 1949: Anvils');
});

test('links are absolute and know their place, and those of menus have none', async () => {
  const { text, links } = await read(`<base href="/en/"><nav><a href="about">About</a></nav>
    <p>See <a href="acme"> Acme <b>AS</b></a>, <a href="#top">top</a> or <a href="javascript:go()">more</a>.
    <table><tr><td>1<td><a href="//bolt.test"><img alt="Bolt"></a></table>
    <ul><li><p>Cog</p><a href="cog"></a><li>www.dent.test.</ul>`);
  expect(links).toEqual([
    { url: 'https://list.test/en/acme', text: 'Acme AS', start: text.indexOf('Acme') },
    { url: 'https://bolt.test/', text: 'Bolt', start: text.indexOf('Bolt') },
    { url: 'https://list.test/en/cog', text: '', start: text.indexOf('Cog') + 2 },
    { url: 'https://www.dent.test/', text: 'www.dent.test', start: text.indexOf('www') },
    { url: 'https://list.test/en/about', text: 'About', start: null },
  ]);
});

test('the description and JSON-LD become labelled lines, without their noise', async () => {
  const graph = [
    { '@type': 'BreadcrumbList', itemListElement: [{ name: 'Home' }] },
    { '@type': 'ItemList', itemListElement: [{ position: 1, item: { name: 'Bolt &amp; Co', foundingDate: 1990 } }] },
    { '@type': 'Organization', '@id': '#a', name: 'Acme', logo: 'a.png', address: { '@type': 'X', city: 'Os\0lo' } },
  ];
  const html = `<meta name="description" content="Firms."><script type="application/ld+json">{broken</script>
    <script type="application/ld+json">${JSON.stringify({ '@graph': graph })}</script><h1>Cog</h1>`;
  expect(await outline(html)).toEqual([
    'Description: Firms.',
    'Bolt & Co / Founding date: 1990',
    'Acme / Type: Organization',
    'Acme / Address > City: Oslo',
  ]);
});

test.each([
  ['<meta http-equiv="Refresh" content="0; URL=\'/new\'">', 'https://list.test/new'],
  ['<meta http-equiv="refresh" content="60; url=/new">', null],
  ['<noscript><meta http-equiv="refresh" content="0; url=/no-scripts"></noscript>', null],
])('%s redirects to %s', async (html, redirect) => {
  expect(await read(html)).toMatchObject({ redirect });
});

test.each([
  ['<link rel="next" href="?after=x">', '?after=x'],
  ['<nav><a href="?p=9">»</a><a href="?p=2">›</a></nav>', '?p=2'],
  ['<a href="?p=2">Weiter »</a>', '?p=2'],
  ['<a href="?p=2" aria-label="Go to next page"><svg/></a>', '?p=2'],
  ['<a href="?p=1">1</a> <b>2</b> <a href="?p=3">3</a> <a href="?p=4">4</a>', '?p=3'],
  ['<li class="active"><a href="?p=1">1</a><li><a href="?p=2">2</a>', '?p=2'],
  ['<a href="?p=1">1</a> <a href="?p=2">2</a> <b>3</b> <a href="#">Next</a>', null],
  ['<a rel="next" href="https://other.test/?p=2">Next</a>', null],
  ['<a rel="next" href="/why-anvils-fall-so-fast">Next</a>', null],
  ['<td>4<td><a href="/2020/03/05/">5</a>', null],
])('after %s comes %s', async (html, query) => {
  expect((await read(html)).next).toBe(query && `https://list.test/firms${query}`);
});

test.each([
  ['deep nesting', '<div>'.repeat(100_000)],
  ['nested lists', '<ul><li>a'.repeat(10_000)],
  ['stray end tags', '<b>'.repeat(20_000) + '</i>'.repeat(20_000)],
  ['a huge attribute', `<p class="${'a '.repeat(500_000)}">`],
  ['huge spans', `<table>${'<tr><th colspan=999999999 rowspan=999999999>a<td>b'.repeat(2_000)}</table>`],
  ['deep JSON-LD', `<script type="application/ld+json">${'['.repeat(50_000)}${']'.repeat(50_000)}</script>`],
])('%s neither overflows the stack nor multiplies the text', async (_, html) => {
  const { text } = await read(`${html}Acme`);
  expect(text).toContain('Acme');
  expect(text.length).toBeLessThan(3 * html.length);
});

test('any markup gives storable text, loses no plain word and puts each link on its words', async () => {
  const tags = 'div p li ul h2 table tr td th dl dt dd footer section pre span b br'.split(' ');
  const atoms = [...tags.flatMap((tag) => [`<${tag}>`, `</${tag}>`]), '<a href="/x">', '</a>', '&#0;&#xd800;', '😀'];
  const markup = fc.array(fc.oneof(fc.constantFrom(...atoms), fc.constant('word')), { maxLength: 40, size: 'max' });
  await fc.assert(
    fc.asyncProperty(markup, async (parts) => {
      const html = parts.map((part, index) => (part === 'word' ? ` w${index}w ` : part)).join('');
      const { text, links } = await read(`<p>${html}`);
      expect(isStorable(text)).toBe(true);
      for (const word of html.match(/w\d+w/g) ?? []) expect(text).toContain(word);
      for (const link of links) expect(link.start === null || text.startsWith(link.text, link.start)).toBe(true);
    }),
    { seed: 1, numRuns: 1_000 },
  );
});
