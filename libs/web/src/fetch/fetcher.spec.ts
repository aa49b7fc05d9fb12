import { randomBytes } from 'node:crypto';
import { EventEmitter, getEventListeners, once } from 'node:events';
import { createServer, type IncomingMessage, type OutgoingHttpHeaders, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { AddressGuard } from '../address-guard.js';
import type { SourcePolicy } from '../source-policy.js';
import { type Fetched, Fetcher, type FetcherOptions } from './fetcher.js';

type Route = (response: ServerResponse, request: IncomingMessage) => void;

const HTML = { 'content-type': 'text/html' };
const never = new AbortController().signal;

let port: number;
let fetcher: Fetcher;
/** Keyed like "a/path" for http://a.localhost/path. */
let routes: Record<string, Route>;
let seen: string[];
const arrivals = new EventEmitter();
const server = createServer((request, response) => {
  const key = `${request.headers.host?.split('.')[0]}${request.url}`;
  seen.push(key);
  (routes[key] ?? reply(404))(response, request);
  arrivals.emit(key, response);
});

const at = (key: string) => `http://${key.replace('/', `.localhost:${port}/`)}`;
const reply =
  (status: number, body: string | Buffer = '', headers: OutgoingHttpHeaders = HTML): Route =>
  (response) =>
    response.writeHead(status, headers).end(body);
const page = (body: string | Buffer = 'hello', headers = {}) => reply(200, body, { ...HTML, ...headers });
const redirect = (location: string, status = 302) => reply(status, '', { location });
const silence: Route = () => undefined;
const unfinished =
  (headers: OutgoingHttpHeaders): Route =>
  (response) =>
    response.writeHead(200, headers).write('x');
const arrival = async (key: string) => (await once(arrivals, key))[0] as ServerResponse;
const get = (key: string, policy?: SourcePolicy) => fetcher.fetch(at(key), { signal: never, policy });
const textOf = (fetched: Fetched) => (fetched.ok ? Buffer.from(fetched.bytes).toString() : fetched.reason);
const failure = (transient: boolean, reason: string, cause: string = expect.any(String)) => ({
  ok: false,
  transient,
  cause,
  reason: expect.stringContaining(reason),
});

function configure(options: Partial<FetcherOptions> = {}): void {
  fetcher = new Fetcher({ guard: new AddressGuard(['127.0.0.1']), userAgent: 'Muster/1.0', ...options });
}

beforeAll(async () => {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  ({ port } = server.address() as AddressInfo);
});
beforeEach(() => {
  routes = {};
  seen = [];
  configure();
});
afterEach(() => fetcher.close());
afterAll(() => {
  server.closeAllConnections();
  return once(server.close(), 'close');
});

describe('a page', () => {
  test('comes with its bytes and declared type, and leaves nothing on the signal', async () => {
    routes['a/'] = (response, { headers }) =>
      response.writeHead(200, { 'content-type': 'text/html; charset=Shift_JIS' }).end(headers['user-agent']);
    const fetched = await get('a/#top');
    expect(fetched).toMatchObject({ url: at('a/'), redirects: [], truncated: false });
    expect(fetched).toMatchObject({ contentType: 'text/html; charset=Shift_JIS' });
    expect(textOf(fetched)).toBe('Muster/1.0');
    expect(getEventListeners(never, 'abort')).toEqual([]);
  });

  test('may have very long headers', async () => {
    routes['a/'] = page('hello', { 'content-security-policy': 'x'.repeat(40_000) });
    expect(textOf(await get('a/'))).toBe('hello');
  });

  test.each([
    [204, 'empty'],
    [304, 'refused'],
    [401, 'login_wall'],
    [403, 'refused'],
    [404, 'not_found'],
    [408, 'unreachable'],
    [410, 'not_found'],
    [429, 'unreachable'],
    [500, 'unreachable'],
    [503, 'unreachable'],
  ])('that answers %d is a failure: %s', async (status, cause) => {
    routes['a/'] = reply(status);
    expect(await get('a/')).toEqual(failure(cause === 'unreachable', String(status), cause));
  });

  test('that breaks off may work later', async () => {
    routes['a/'] = (response) => response.writeHead(200, HTML).write('half', () => response.destroy());
    expect(await get('a/')).toEqual(failure(true, 'connection failed'));
  });

  test('that is not HTTP, or not TLS, will not', async () => {
    routes['a/'] = ({ socket }) => socket?.end('hello\r\n\r\n');
    expect(await get('a/')).toEqual(failure(false, 'not valid HTTP'));
    expect(await fetcher.fetch(at('a/').replace('http', 'https'), { signal: never })).toEqual(
      failure(false, 'secure', 'tls'),
    );
  });

  test.each(['', 'acme', 'file:///notes.txt'])('at %j is refused, not thrown', async (url) => {
    expect(await fetcher.fetch(url, { signal: never })).toMatchObject({ ok: false, transient: false });
  });
});

describe('content', () => {
  test.each([
    ['gzip', gzipSync],
    ['x-gzip', gzipSync],
    ['deflate', deflateSync],
    ['deflate', deflateRawSync],
    ['BR', brotliCompressSync],
    ['gzip, br', (text: string) => brotliCompressSync(gzipSync(text))],
    ['utf-8', (text: string) => text],
  ])('encoded as %s is decoded, up to the cap', async (coding, encode) => {
    configure({ maxBytes: 2000 });
    routes['a/small'] = page(encode('x'.repeat(2000)), { 'content-encoding': coding });
    routes['a/large'] = page(encode('x'.repeat(500_000)), { 'content-encoding': coding });
    const [small, large] = [await get('a/small'), await get('a/large')];
    expect([small, large]).toMatchObject([{ truncated: false }, { truncated: true }]);
    expect([textOf(small), textOf(large)]).toEqual(['x'.repeat(2000), 'x'.repeat(2000)]);
  });

  test.each([
    ['gzip', gzipSync],
    ['br', brotliCompressSync],
  ])('in %s that is over the cap on the wire gives its beginning', async (coding, encode) => {
    configure({ maxBytes: 2000 });
    const text = randomBytes(10_000).toString('base64');
    routes['a/'] = page(encode(text), { 'content-encoding': coding });
    const fetched = await get('a/');
    expect(fetched).toMatchObject({ truncated: true });
    expect(textOf(fetched)).toContain(text.slice(0, 1000));
  });

  test.each(['gzip', 'zstd'])('that cannot be decoded as %s is refused', async (coding) => {
    routes['a/'] = page('plain after all', { 'content-encoding': coding });
    expect(await get('a/')).toEqual(failure(false, 'decompressed'));
  });

  test('without an end is cut at the cap', async () => {
    configure({ maxBytes: 10 });
    routes['a/'] = (response) => response.writeHead(200, HTML).write('x'.repeat(11));
    expect(await get('a/')).toMatchObject({ ok: true, truncated: true });
  });

  test.each([
    [{ 'content-type': 'image/svg+xml' }, 'cannot be read'],
    [{ 'content-type': 'video/mp4' }, 'cannot be read'],
    [{ 'content-type': 'application/zip' }, 'cannot be read'],
    [{ 'content-type': 'application/octet-stream' }, 'cannot be read'],
    [{ 'content-type': 'text/event-stream' }, 'cannot be read'],
    [{ 'content-type': 'application/msword', 'content-length': 2 ** 30 }, 'larger than'],
    [{ 'content-type': 'application/pdf', 'content-length': 2 ** 30 }, 'larger than'],
  ])('with %j is refused without its body', async (headers, reason) => {
    routes['a/'] = unfinished(headers);
    const hungUp = arrival('a/').then((response) => once(response, 'close'));
    expect(await get('a/')).toEqual(failure(false, reason));
    await hungUp;
  });

  test.each(['application/pdf', 'text/html'])('that is a PDF over the cap, sent as %s, is refused', async (type) => {
    configure({ maxBytes: 100 });
    routes['a/'] = page(gzipSync(`%PDF-${' '.repeat(200)}`), { 'content-type': type, 'content-encoding': 'gzip' });
    expect(await get('a/')).toEqual(failure(false, 'larger than'));
  });

  test.each([
    ['a/report.pdf', { 'content-type': 'binary/octet-stream' }, '%PDF-1.7', { contentType: 'application/pdf' }],
    ['a/a.docx', { 'content-type': 'application/zip' }, 'PK\x03\x04\0', { ok: true }],
    ['a/', { 'content-type': 'application/vnd.oasis.opendocument.text' }, 'PK\x03\x04\0', { ok: true }],
    ['a/', { 'content-type': 'message/rfc822' }, 'Subject: Hi', { ok: true }],
    ['a/', { 'content-type': 'application/yaml' }, 'name: Acme', { ok: true }],
    ['a/', {}, '<!DOCTYPE html>', { contentType: 'text/html' }],
    ['a/', {}, 'Notes', { contentType: 'text/plain' }],
    ['a/', {}, 'GIF89a\0', { ok: false }],
  ])('at %s with %j is told by its first bytes, %j', async (key, headers, body, expected) => {
    routes[key] = reply(200, body, headers);
    expect(await get(key)).toMatchObject(expected);
  });
});

describe('redirects', () => {
  test('are followed across hosts and listed', async () => {
    routes['a/'] = redirect('next', 301);
    routes['a/next'] = redirect(Buffer.from(at('b/café#top')).toString('latin1'), 308);
    routes['b/caf%C3%A9'] = page();
    expect(await get('a/')).toMatchObject({ url: at('b/caf%C3%A9'), redirects: [at('a/'), at('a/next')] });
  });

  test('may number ten, even with one slot for the host', async () => {
    configure({ perHost: 1 });
    for (let n = 1; n <= 11; n++) routes[`a/${n}`] = redirect(`/${n - 1}`);
    routes['a/0'] = page();
    expect(await get('a/10')).toMatchObject({ ok: true });
    expect(await get('a/11')).toEqual(failure(false, 'over 10 times'));
  });

  test('in a loop stop at the first repeat', async () => {
    routes = { 'a/1': redirect('/2'), 'a/2': redirect('/1#again') };
    expect(await get('a/1')).toEqual(failure(false, 'loop', 'redirect_loop'));
    expect(seen).toEqual(['a/robots.txt', 'a/1', 'a/2']);
  });

  test.each(['', 'http://', 'mailto:a@acme.test'])('to %j fail', async (location) => {
    routes['a/'] = redirect(location);
    expect(await get('a/')).toMatchObject({ ok: false, transient: false });
  });

  test('do not get round the guard, for a page or for robots.txt', async () => {
    configure({ guard: new AddressGuard(['a.localhost', 'c.localhost']) });
    routes = { 'a/': redirect(at('b/')), 'c/robots.txt': redirect(at('b/')) };
    for (const key of ['a/', 'b/', 'c/'])
      expect(await get(key)).toEqual(failure(false, 'MUSTER_ALLOW_HOSTS', 'off_limits'));
    expect(seen).toEqual(['a/robots.txt', 'a/', 'c/robots.txt']);
  });

  test('do not get round the policy', async () => {
    routes['a/'] = redirect(at('b/'));
    expect(await get('a/', { include: ['a.localhost'], exclude: [] })).toEqual(
      failure(false, 'source policy', 'off_limits'),
    );
    expect(seen).toEqual(['a/robots.txt', 'a/']);
  });

  test('do not get round robots.txt', async () => {
    routes = { 'a/': redirect(at('b/')), 'b/robots.txt': page('User-agent: Muster\nDisallow: /') };
    expect(await get('a/')).toEqual(failure(false, 'forbids', 'robots'));
    expect(seen).not.toContain('b/');
  });
});

describe('cookies', () => {
  test('last for one visit, and go only to their own site', async () => {
    routes['a/'] = (response, { headers }) =>
      response
        .writeHead(302, {
          'set-cookie': ['seen=1', 'bad'.repeat(2000)],
          location: headers.cookie === 'seen=1' ? at('b/') : '/',
        })
        .end();
    routes['b/'] = (response, { headers }) => response.writeHead(200, HTML).end(headers.cookie ?? 'none');
    expect([textOf(await get('a/')), textOf(await get('a/'))]).toEqual(['none', 'none']);
    expect(seen.filter((key) => key === 'a/')).toHaveLength(4);
  });

  test.each([() => 'same', () => String(seen.length)])('that never satisfy the site are a loop', async (value) => {
    routes['a/'] = (response) => response.writeHead(302, { 'set-cookie': `id=${value()}`, location: '/' }).end();
    expect(await get('a/')).toEqual(failure(false, 'redirects', 'redirect_loop'));
  });
});

test.each([
  ['a/', 202, { 'x-amzn-waf-action': 'challenge' }],
  ['a/', 403, { 'x-datadome': 'protected' }],
  ['a/', 999, {}],
  ['a/robots.txt', 503, { 'cf-mitigated': 'challenge' }],
])('%s answering %d with %j is a bot wall', async (key, status, headers) => {
  routes[key] = reply(status, '', headers);
  expect(await get('a/')).toEqual(failure(false, 'robots', 'bot_wall'));
});

describe('robots.txt', () => {
  test('is downloaded once, even when the caller who first asked has left', async () => {
    routes = { 'a/robots.txt': silence, 'a/open': page() };
    const leaver = new AbortController();
    const first = fetcher.fetch(at('a/open'), { signal: leaver.signal });
    const others = Promise.all([get('a/open'), get('a/shut')]);
    const response = await arrival('a/robots.txt');
    leaver.abort(new Error('cancelled'));
    await expect(first).rejects.toThrow('cancelled');
    response.end('User-agent: *\nDisallow: /shut');
    expect(await others).toMatchObject([{ ok: true }, { ok: false }]);
    await get('a/open');
    expect(seen).toEqual(['a/robots.txt', 'a/open', 'a/open']);
  });

  test.each([reply(401), reply(403), redirect('/robots.txt')])('that is not to be had sets no rules', async (route) => {
    routes = { 'a/robots.txt': route, 'a/': page() };
    expect(await get('a/')).toMatchObject({ ok: true });
  });

  test.each([reply(429), reply(500), silence])('that is out of reach closes the site for now', async (route) => {
    configure({ timeoutMs: route === silence ? 300 : undefined });
    routes = { 'a/robots.txt': route, 'a/': page() };
    expect([await get('a/'), await get('a/')]).toEqual([failure(true, 'robots.txt'), failure(true, 'robots.txt')]);
    expect(seen).not.toContain('a/');
  });

  test('binds the host that was asked, wherever it is kept', async () => {
    routes = { 'a/robots.txt': redirect(at('b/rules')), 'b/rules': page('User-agent: *\nDisallow: /'), 'b/': page() };
    expect([await get('a/'), await get('b/')]).toMatchObject([{ ok: false }, { ok: true }]);
  });

  test('is read up to its last whole line within 512 KiB', async () => {
    const [start, cut] = ['User-agent: *\nDisallow: /shut\n#', '\nDisallow: /'];
    routes = { 'a/robots.txt': page(`${start.padEnd(512 * 1024 - cut.length)}${cut}other\n`), 'a/': page() };
    expect([await get('a/shut'), await get('a/')]).toMatchObject([failure(false, 'forbids', 'robots'), { ok: true }]);
  });

  test('spaces out pages by its Crawl-delay', async () => {
    configure({ timeoutMs: 400 });
    routes = { 'a/robots.txt': page('User-agent: *\nCrawl-delay: 2'), 'a/': page() };
    expect(await Promise.all([get('a/'), get('a/')])).toMatchObject([{ ok: true }, failure(true, 'wait')]);
  });
});

describe('a host', () => {
  test('gets only so many requests at once, and does not hold up others', async () => {
    configure({ perHost: 2 });
    routes = { 'a/1': silence, 'a/2': silence, 'a/3': page(), 'b/': page() };
    const pages = Promise.all([get('a/1'), get('a/2'), get('a/3')]);
    const held = await Promise.all([arrival('a/1'), arrival('a/2')]);
    expect(await get('b/')).toMatchObject({ ok: true });
    expect(seen).not.toContain('a/3');
    for (const response of held) response.end('late');
    expect((await pages).map(textOf)).toEqual(['late', 'late', 'hello']);
  });

  test('that drips loses its slot at the deadline, and the next page still has its full time', async () => {
    configure({ perHost: 1, timeoutMs: 600 });
    routes['a/next'] = page();
    routes['a/drip'] = (response) => {
      const drip = setInterval(() => response.write('x'), 20);
      response.writeHead(200, HTML).on('close', () => clearInterval(drip));
    };
    expect(await Promise.all([get('a/drip'), get('a/next')])).toMatchObject([failure(true, 'too long'), { ok: true }]);
  });

  test('cannot keep a page in line for ever', async () => {
    configure({ perHost: 1, timeoutMs: 300 });
    routes['a/'] = silence;
    const pages = await Promise.all(Array.from({ length: 20 }, () => get('a/')));
    expect(pages.at(-1)).toEqual(failure(true, 'Too many pages wait'));
  });

  test.each([429, 503])('that answers %d with a long Retry-After is left alone', async (status) => {
    routes = { 'a/1': reply(status, '', { 'retry-after': '300' }), 'a/2': page(), 'b/': page() };
    await get('a/1');
    expect([await get('a/2'), await get('b/')]).toMatchObject([failure(true, 'asked for a pause'), { ok: true }]);
    expect(seen).not.toContain('a/2');
  });

  test('is asked again after a short one', async () => {
    routes = { 'a/1': reply(429, '', { 'retry-after': '0.02' }), 'a/2': page() };
    expect([await get('a/1'), await get('a/2')]).toMatchObject([{ transient: true }, { ok: true }]);
  });
});

describe('stopping', () => {
  test.each([silence, unfinished(HTML)])('by the signal hangs up and frees the slot', async (route) => {
    configure({ perHost: 1 });
    routes = { 'a/slow': route, 'a/': page() };
    const controller = new AbortController();
    const pages = [1, 2].map(() => fetcher.fetch(at('a/slow'), { signal: controller.signal }));
    const hungUp = once(await arrival('a/slow'), 'close');
    const reason = new Error('cancelled');
    controller.abort(reason);
    expect(await Promise.all(pages.map((fetched) => fetched.catch((error) => error)))).toEqual([reason, reason]);
    await hungUp;
    expect(await get('a/')).toMatchObject({ ok: true });
  });

  test('by closing ends every fetch as a transient failure', async () => {
    configure({ perHost: 1 });
    routes = { 'a/': silence, 'b/robots.txt': silence };
    const pages = Promise.all([get('a/'), get('a/'), get('b/')]);
    await Promise.all([arrival('a/'), arrival('b/robots.txt')]);
    await fetcher.close();
    expect([...(await pages), await get('c/')]).toEqual(Array(4).fill(failure(true, 'shutting down')));
  });
});
