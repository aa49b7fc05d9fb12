import { once } from 'node:events';
import { jest } from '@jest/globals';
import { addUsage, LIMITS, NO_USAGE, ProviderError } from '#contract';
import {
  type SearchCall,
  type SearchServerOptions,
  startSearchServer,
} from '../../../../test/stand-ins/search-server.js';
import { SUSPENDED } from '../../../../test/stand-ins/search-dialects.js';
import { createWebSearch } from './create-web-search.js';
import { SEARCH_SETTING, type SearchProviderId, type SearchRequest, type SearchSettings } from './web-search.js';

const KEY = 'the-operators-secret-key';
const ALL: SearchProviderId[] = ['searxng', 'brave', 'tavily', 'exa', 'openai'];
const KEYED = ALL.filter((provider) => provider !== 'searxng');

const result = (url: string) => ({
  url,
  title: 'Title',
  snippet: "Tom's <b> & co",
  text: "About us\n\nTom's <b> & co",
});
const results = (count: number) => Array.from({ length: count }, (_, n) => result(`https://site${n}.test/`));
/** What is left of them after a search through this provider. */
const given = (provider: SearchProviderId, count: number) =>
  results(count).map(({ url, title, snippet, text }) => ({
    url,
    title,
    snippet: provider === 'openai' ? '' : snippet,
    text: provider === 'tavily' || provider === 'exa' ? text : '',
    provider,
  }));
const answer = (body: unknown) => () => ({ status: 200, body });

const running: { close(): Promise<void> }[] = [];
afterAll(() => Promise.all(running.map((thing) => thing.close())));

async function setUp(
  provider: SearchProviderId,
  options: Partial<SearchServerOptions> = {},
  settingsFor: (url: string) => Partial<SearchSettings> = () => ({}),
) {
  const server = await startSearchServer({ provider, apiKey: KEY, find: () => results(3), ...options });
  const apiKey = provider === 'searxng' ? undefined : KEY;
  const settings = { provider, apiKey, model: 'gpt-6-luna', baseUrl: server.url, perSecond: 1000 };
  const client = createWebSearch([[{ ...settings, ...settingsFor(server.url) } as SearchSettings]]);
  running.push(client, server);

  const usage = { ...NO_USAGE };
  const search = (request: Partial<SearchRequest> = {}, signal = new AbortController().signal) =>
    client.search(
      { query: 'solar firms', page: 0, policy: { include: [], exclude: [] }, ...request },
      { signal, spend: (more) => Object.assign(usage, addUsage(usage, more)), warn: () => undefined },
    );
  const failure = async (request?: Partial<SearchRequest>) => {
    const error = await search(request).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(ProviderError);
    return { reach: error.reach, message: error.message, retryAfterMs: error.retryAfterMs };
  };
  return { client, server, requests: server.requests, search, failure, usage };
}

const failed = (reach: string, words: string) => ({ reach, message: expect.stringContaining(words) });

describe.each(ALL)('%s', (provider) => {
  test('gives results and counts the search', async () => {
    const { search, requests, usage } = await setUp(provider);
    expect(await search()).toEqual({ results: given(provider, 3), more: false });
    expect(requests).toMatchObject([{ query: 'solar firms', page: 0 }]);
    expect(usage).toMatchObject({ searches: 1, model_calls: provider === 'openai' ? 1 : 0 });
  });

  test('finding nothing is an empty page', async () => {
    const { search, usage } = await setUp(provider, { find: () => [] });
    expect(await search()).toEqual({ results: [], more: false });
    expect(usage.searches).toBe(1);
  });

  test('pages as far as it can, and sends nothing for a page beyond', async () => {
    const { search, requests } = await setUp(provider, { find: () => results(500) });
    const pages = [await search()];
    while (pages.at(-1)?.more) pages.push(await search({ page: pages.length }));
    const most = { searxng: 100, brave: 200, tavily: 20, exa: 10, openai: 20 }[provider];
    expect(pages.flatMap((page) => page.results)).toEqual(given(provider, most));
    expect(await search({ page: pages.length })).toEqual({ results: [], more: false });
    expect(requests).toHaveLength(pages.length);
  });

  test('is told the policy, even with an overlong query', async () => {
    const { search, requests } = await setUp(provider);
    const query = 'a 😀 '.repeat(500);
    await search({ query, policy: { include: ['site0.test', 'site2.test'], exclude: [] } });
    await search({ query, policy: { include: [], exclude: ['site1.test'] } });
    expect(requests).toMatchObject([{ include: ['site0.test', 'site2.test'] }, { exclude: ['site1.test'] }]);
  });

  test('has the rest of the policy applied for it', async () => {
    const { search } = await setUp(provider, { find: () => [...results(2), result('https://a.example/')] });
    const page = await search({ policy: { include: ['.test'], exclude: ['site1.test'] } });
    expect(page.results).toEqual(given(provider, 1));
  });

  test('a refused or empty query fails only that request', async () => {
    const { failure, requests } = await setUp(provider, { fail: 'query' });
    expect(await failure()).toMatchObject(failed('request', 'Told to fail'));
    expect(await failure({ query: ' \0 ' })).toMatchObject(failed('request', 'empty'));
    expect(requests).toHaveLength(1);
  });

  test.each([
    { status: 302, body: '', headers: { location: '/elsewhere' } },
    { status: 404, body: '' },
    { status: 200, body: '<html>Sign in</html>' },
  ])('a $status that is no search names the address setting', async (reply) => {
    const { failure, requests } = await setUp(provider, { fail: () => reply });
    expect(await failure()).toMatchObject(failed('service', 'MUSTER_SEARCH_BASE_URL'));
    expect(requests).toHaveLength(1);
  });
});

describe.each(KEYED)('%s', (provider) => {
  test('a bad key names its setting and is not repeated', async () => {
    const { failure, requests } = await setUp(provider, { apiKey: 'another' });
    const error = await failure();
    expect(error).toMatchObject(failed('service', SEARCH_SETTING[provider]));
    expect(error.message).toContain('The key [hidden] is not valid');
    expect(requests).toHaveLength(1);
  });

  test('an empty balance is not retried', async () => {
    const { failure, requests } = await setUp(provider, { fail: 'credit' });
    expect(await failure()).toMatchObject(failed('service', 'no credit'));
    expect(requests).toHaveLength(1);
  });
});

describe('any provider', () => {
  test('results are web pages, each once, in storable text', async () => {
    const hits = [
      { url: 'https://a.test/?utm_source=openai#top', title: null },
      {
        url: 'https://A.test',
        title: ' Half\n\ud83d\0',
        content: 'x'.repeat(9000),
        raw_content: `\0A\r\n\ud83d${'x'.repeat(2 * LIMITS.searchTextChars)}`,
      },
      { url: 'https://b.test/?q=a%20b&utm_source=openai&flag', title: 7 },
      ...[null, 'javascript:void(0)', 'ftp://c.test', 'https://me:pw@c.test', '/relative'].map((url) => ({ url })),
      null,
    ];
    const { search } = await setUp('tavily', { fail: answer({ results: hits }) });
    expect((await search()).results).toEqual([
      {
        url: 'https://a.test/',
        title: 'Half \ufffd',
        snippet: 'x'.repeat(2000),
        text: `A\n\ufffd${'x'.repeat(LIMITS.searchTextChars - 5)}`,
        provider: 'tavily',
      },
      { url: 'https://b.test/?q=a%20b&flag', title: '', snippet: '', text: '', provider: 'tavily' },
    ]);
  });

  test('a rate limit that lasts gives up after five tries', async () => {
    const { failure, requests } = await setUp('tavily', { fail: 'rate' });
    expect(await failure()).toMatchObject(failed('transient', 'MUSTER_SEARCH_PER_SECOND'));
    expect(requests).toHaveLength(5);
  });

  test('a long wait is handed to the caller, and binds other searches too', async () => {
    const fail = () => ({ status: 429, body: '', headers: { 'retry-after': '120' } });
    const { failure, requests } = await setUp('tavily', { fail });
    expect(await failure()).toMatchObject({ reach: 'transient', retryAfterMs: 120_000 });
    expect(await failure()).toMatchObject({ reach: 'transient', retryAfterMs: expect.any(Number) });
    expect(requests).toHaveLength(1);
  });

  test('a search waits for its turn, until the client is closed', async () => {
    const { client, search, failure, requests } = await setUp('exa', {}, () => ({ perSecond: 0.001 }));
    const [first, second] = [search(), failure()];
    await first;
    await client.close();
    expect(await second).toMatchObject(failed('transient', 'shutting down'));
    expect(requests).toHaveLength(1);
  });

  test('an abort hangs up and rejects with its reason', async () => {
    const controller = new AbortController();
    const find = () => {
      controller.abort(new Error('cancelled'));
      return new Promise<never>(() => undefined);
    };
    const { search, requests } = await setUp('exa', { find });
    await expect(search({}, controller.signal)).rejects.toThrow('cancelled');
    const { signal } = requests[0] as SearchCall;
    if (!signal.aborted) await once(signal, 'abort');
  });
});

// Side by side, because each sits out real waits.
describe('retries', () => {
  test.concurrent.each(ALL)(
    '%s: an outage is tried three times, costs nothing and is never an empty page',
    async (provider) => {
      const { failure, requests, usage } = await setUp(provider, { fail: 'outage' });
      expect(await failure()).toMatchObject({ reach: 'transient' });
      expect(requests.map(({ query }) => query).filter((query) => query === 'solar firms')).toHaveLength(3);
      expect(requests).toHaveLength(provider === 'searxng' ? 4 : 3);
      expect(usage).toEqual(NO_USAGE);
    },
  );

  test.concurrent.each(KEYED)('%s: a rate limit is sat out', async (provider) => {
    let calls = 0;
    const { search, usage } = await setUp(provider, { fail: () => (calls++ === 0 ? 'rate' : undefined) });
    expect((await search()).results).toHaveLength(3);
    expect(usage.searches).toBe(1);
  });

  test.concurrent('silence ends at the deadline', async () => {
    const { failure } = await setUp('exa', { find: () => new Promise(() => undefined) }, () => ({ timeoutMs: 50 }));
    expect(await failure()).toMatchObject(failed('transient', 'took too long'));
  });

  test.concurrent('a huge reply is not taken', async () => {
    const { failure } = await setUp('searxng', { fail: answer({ results: [], padding: 'x'.repeat(5 * 2 ** 20) }) });
    expect(await failure()).toMatchObject(failed('transient', 'over 4 MiB'));
  });

  test.concurrent('a lost connection does not give the address away', async () => {
    const { server, failure } = await setUp('exa', { find: () => server.close().then(() => []) });
    const error = await failure();
    expect(error).toMatchObject(failed('transient', 'could not be reached'));
    expect(error.message).not.toContain('127.0.0.1');
  });

  test.concurrent('openai: a search that failed is an outage whose tokens are counted', async () => {
    const setting = await setUp('openai', {
      fail: answer({ output: [{ type: 'web_search_call', status: 'failed' }], usage: { input_tokens: 10 } }),
    });
    expect(await setting.failure()).toMatchObject({ reach: 'transient' });
    expect(setting.usage).toMatchObject({ searches: 0, model_calls: 3, input_tokens: 30 });
  });
});

describe('SearXNG', () => {
  test.each([
    ['key', 'search.formats'],
    ['rate', 'server.limiter'],
  ] as const)('refusing for its %s names %s', async (fail, setting) => {
    const { failure, requests } = await setUp('searxng', { fail });
    expect(await failure()).toMatchObject(failed('service', setting));
    expect(requests).toHaveLength(1);
  });

  test('silent engines do not spoil the results of the others', async () => {
    const fail = answer({ results: [{ url: 'https://a.test/' }], unresponsive_engines: [['one', 'timeout']] });
    const { search } = await setUp('searxng', { fail });
    expect((await search()).results).toHaveLength(1);
  });

  describe('with one engine suspended', () => {
    const reply = (engine: string | null, ...failed: string[][]) => ({
      status: 200,
      body: {
        results: engine ? [{ url: 'https://a.test/', engines: [engine] }] : [],
        unresponsive_engines: [SUSPENDED, ...failed],
      },
    });
    const oneWorks = ({ query }: SearchCall) => reply(query.startsWith('nothing') ? null : 'mojeek');
    const queriesIn = (requests: SearchCall[]) => requests.map(({ query }) => query);
    afterEach(() => jest.restoreAllMocks());

    test('finding nothing is an empty page, while another engine has lately given results', async () => {
      const { search, requests } = await setUp('searxng', { fail: oneWorks });
      await search();
      expect(await search({ query: 'nothing' })).toEqual({ results: [], more: false });
      expect(queriesIn(requests)).toEqual(['solar firms', 'nothing']);
    });

    test('one control search settles it when none has, and again after an hour', async () => {
      const { search, requests } = await setUp('searxng', { fail: oneWorks });
      expect(await search({ query: 'nothing' })).toEqual({ results: [], more: false });
      await search({ query: 'nothing else' });
      expect(queriesIn(requests.splice(0))).toEqual(['nothing', 'wikipedia', 'nothing', 'nothing else']);
      jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 3_600_000);
      await search({ query: 'nothing' });
      expect(queriesIn(requests)).toContain('wikipedia');
    });

    test('an engine that fails for the first time calls for a control search', async () => {
      const fail = ({ query }: SearchCall) =>
        query === 'solar firms' ? reply('mojeek') : reply(null, ['qwant', 'timeout']);
      const { search, failure, requests } = await setUp('searxng', { fail });
      await search();
      expect(await failure({ query: 'nothing' })).toMatchObject(failed('transient', 'qwant'));
      expect(queriesIn(requests)).toContain('wikipedia');
    });

    test('it is an outage once the engine that gave results fails too, though an encyclopedia answers', async () => {
      const blocked = ['mojeek', 'CAPTCHA'];
      const fail = ({ query }: SearchCall) =>
        query === 'solar firms' ? reply('mojeek') : reply(query === 'wikipedia' ? query : null, blocked);
      const { search, failure } = await setUp('searxng', { fail });
      await search();
      expect(await failure({ query: 'nothing' })).toMatchObject(failed('transient', 'mojeek: CAPTCHA'));
    });
  });

  test('is never sent a command', async () => {
    const { search, requests } = await setUp('searxng');
    await search({ query: '!!g solar\x1f:de <50 ! staff!' });
    expect(requests[0]?.parameters.q).toBe('g solar de 50 staff!');
  });

  test('may be given as its endpoint, with a login and parameters', async () => {
    const baseUrlOf = (url: string) => ({ baseUrl: `${url.replace('//', '//me:p%40ss@')}/search/?language=de` });
    const { search, requests } = await setUp('searxng', {}, baseUrlOf);
    await search();
    expect(requests).toMatchObject([
      { headers: { authorization: `Basic ${btoa('me:p@ss')}` }, parameters: { language: 'de' } },
    ]);
  });
});

describe('Tavily', () => {
  const page = 'Oslo Sol fits\npanels. It has 40 staff. Call us.';

  test.each([
    ['Oslo Sol fits panels. [...] Call us.', page, 'Oslo Sol fits panels. … Call us.'],
    ['A large installer. [...] It has 40 staff.', page, 'It has 40 staff.'],
    ['A large installer.', page, ''],
    ['Oslo Sol fits panels.', null, ''],
  ])('of the content %j, only what the page says is a snippet', async (content, raw_content, snippet) => {
    const { search } = await setUp('tavily', {
      fail: answer({ results: [{ url: 'https://a.test/', content, raw_content }] }),
    });
    expect((await search()).results).toMatchObject([{ snippet }]);
  });

  test('one very long page does not cost the search', async () => {
    const long = { ...result('https://long.test/'), text: 'x'.repeat(5 * 2 ** 20) };
    const { search } = await setUp('tavily', { find: () => [long] });
    expect((await search()).results[0]?.text).toHaveLength(LIMITS.searchTextChars);
  });
});

describe('Brave', () => {
  test('sets the pace with its headers', async () => {
    const fail = () => ({ status: 200, body: { type: 'search' }, headers: { 'x-ratelimit-limit': '0.001, 0' } });
    const { search, requests } = await setUp('brave', { fail });
    await search();
    await expect(search({}, AbortSignal.timeout(50))).rejects.toMatchObject({ name: 'TimeoutError' });
    expect(requests).toHaveLength(1);
  });
});

describe('OpenAI', () => {
  const usage = { input_tokens: 10, input_tokens_details: { cached_tokens: 4 }, output_tokens: 2 };
  const call = (action: object, status = 'completed') => ({ type: 'web_search_call', status, action });

  test('is asked not to store the query or assume a country', async () => {
    const { search, requests } = await setUp('openai');
    await search({ policy: { include: ['.gov'], exclude: [] } });
    expect(requests[0]?.parameters).toMatchObject({
      store: false,
      tools: [{ user_location: { type: 'approximate' } }],
      instructions: expect.stringContaining('.gov'),
    });
  });

  test('bills search actions only, and an answer that was cut off still has its sources', async () => {
    const output = [
      call({ type: 'search', sources: [{ type: 'url', url: 'https://a.test/' }] }),
      call({ type: 'search' }),
      call({ type: 'search' }, 'failed'),
      call({ type: 'open_page', url: null }),
    ];
    const setting = await setUp('openai', { fail: answer({ status: 'incomplete', output, usage }) });
    expect((await setting.search()).results).toEqual([
      { url: 'https://a.test/', title: '', snippet: '', text: '', provider: 'openai' },
    ]);
    expect(setting.usage).toEqual({
      searches: 2,
      pages: 0,
      model_calls: 1,
      input_tokens: 10,
      cached_input_tokens: 4,
      output_tokens: 2,
    });
  });

  test('its content filter fails only that request', async () => {
    const fail = answer({ status: 'incomplete', incomplete_details: { reason: 'content_filter' }, output: [], usage });
    expect(await (await setUp('openai', { fail })).failure()).toMatchObject({ reach: 'request' });
  });

  test.each([
    [404, { code: 'model_not_found', message: 'No such model.' }],
    [400, { param: 'tools', message: 'This model has no such tool.' }],
  ])('a model that cannot search (%d) names the setting', async (status, error) => {
    const { failure } = await setUp('openai', { fail: () => ({ status, body: { error } }) });
    expect(await failure()).toMatchObject(failed('service', 'MUSTER_SEARCH_MODEL'));
  });
});
