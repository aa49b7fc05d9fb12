import { jest } from '@jest/globals';
import { OutOfFundsError, type Warning, type WorkContext } from '#contract';
import { type SearchServerOptions, startSearchServer } from '../../../../test/stand-ins/search-server.js';
import { createWebSearch } from './create-web-search.js';
import type { SearchProviderId, SearchSettings } from './web-search.js';

const running: { close(): Promise<void> }[] = [];
afterEach(async () => {
  jest.restoreAllMocks();
  await Promise.all(running.splice(0).map((thing) => thing.close()));
});

const pages =
  (...names: string[]) =>
  () =>
    names.map((name) => ({ url: `https://${name}.test/`, title: name, snippet: name, text: `All about ${name}` }));
const MANY = pages(...Array.from({ length: 30 }, (_, n) => `firm${n}`));
const DOWN = { status: 503, body: '', headers: { 'retry-after': '0' } };

async function provider(id: SearchProviderId, options: Partial<SearchServerOptions> = {}) {
  const apiKey = `key-of-${id}`;
  const server = await startSearchServer({ provider: id, apiKey, find: pages(id), ...options });
  running.push(server);
  const settings = { provider: id, apiKey, baseUrl: server.url, perSecond: 1000 } as SearchSettings;
  return { settings, requests: server.requests };
}

function chain(...groups: { settings: SearchSettings }[][]) {
  const client = createWebSearch(groups.map((group) => group.map(({ settings }) => settings)));
  running.push(client);
  const [paid, warnings] = [[] as unknown[], [] as Warning[]];
  const search = (page = 0, permit?: WorkContext['permit']) =>
    client.search(
      { query: 'kelp farms', page, policy: { include: [], exclude: [] } },
      {
        signal: new AbortController().signal,
        permit,
        spend: (_, payee) => paid.push(payee?.search),
        warn: (warning) => warnings.push(warning),
      },
    );
  const hosts = async (page = 0) => (await search(page)).results.map(({ url }) => new URL(url).hostname);
  return { search, hosts, paid, warnings };
}

describe('providers asked together', () => {
  test('give their results by turns, each URL once with the fullest text, and each is paid', async () => {
    const brave = await provider('brave', { find: pages('both', 'b1', 'b2') });
    const exa = await provider('exa', { find: pages('e1', 'both') });
    const { search, paid } = chain([brave, exa]);
    expect((await search()).results.map(({ title, provider, text }) => [title, provider, text])).toEqual([
      ['both', 'exa', 'All about both'],
      ['e1', 'exa', 'All about e1'],
      ['b1', 'brave', ''],
      ['b2', 'brave', ''],
    ]);
    expect(paid.sort()).toEqual(['brave', 'exa']);
  });

  test('answer without one that fails, and say so', async () => {
    const { hosts, warnings } = chain([await provider('brave', { fail: 'credit' }), await provider('exa')]);
    expect(await hosts()).toEqual(['exa.test']);
    expect(warnings).toEqual([{ type: 'search_provider_failed', message: expect.stringContaining('BRAVE_API_KEY') }]);
  });

  test('do not pass a failed later page off as the end because one of them has no such page', async () => {
    const { search } = chain([await provider('brave', { fail: () => DOWN }), await provider('exa')]);
    await expect(search(1)).rejects.toMatchObject({ reach: 'transient' });
  });
});

describe('a provider in reserve', () => {
  test('is not asked while the first answers, even with nothing', async () => {
    const { hosts, paid } = chain([await provider('brave', { find: pages() })], [await provider('exa')]);
    expect([await hosts(), paid]).toEqual([[], ['brave']]);
  });

  test('takes over in an outage, until a later search finds the first well again', async () => {
    let isDown = true;
    const brave = await provider('brave', { fail: () => (isDown ? DOWN : undefined) });
    const { hosts, paid } = chain([brave], [await provider('exa')]);
    expect([await hosts(), await hosts(), brave.requests.length]).toEqual([['exa.test'], ['exa.test'], 3]);
    isDown = false;
    jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 60_000);
    expect(await hosts()).toEqual(['brave.test']);
    expect(paid).toEqual(['exa', 'exa', 'brave']);
  });

  test('gives its only page for a later one that failed', async () => {
    const { hosts } = chain([await provider('brave', { fail: 'key' })], [await provider('exa')]);
    expect(await hosts(1)).toEqual(['exa.test']);
  });

  test('gives the later pages that the first provider does not have', async () => {
    const { hosts } = chain([await provider('exa')], [await provider('brave', { find: MANY })]);
    expect(await hosts(1)).toContain('firm20.test');
  });

  test('does not spend what the run has been refused', async () => {
    const exa = await provider('exa');
    const refusal = new OutOfFundsError('The cap is spent.');
    const { search } = chain([await provider('brave')], [exa]);
    await expect(
      search(0, async (payee) => (payee.search === 'brave' ? Promise.reject(refusal) : undefined)),
    ).rejects.toBe(refusal);
    expect(exa.requests).toEqual([]);
  });

  test('failing too gives both causes, is transient while either may recover, and leaves both to be tried again', async () => {
    const exa = await provider('exa', { fail: 'key' });
    const { search } = chain([await provider('brave', { fail: () => DOWN })], [exa]);
    const failure = { reach: 'transient', message: expect.stringMatching(/Brave Search failed.*EXA_API_KEY/) };
    await expect(search()).rejects.toMatchObject(failure);
    await expect(search()).rejects.toMatchObject(failure);
    expect(exa.requests).toHaveLength(2);
  });
});
