import { AddressGuard, Fetcher, Renderer, type SourcePolicy } from '#web';
import { readPage } from '../../libs/documents/src/read-page.js';
import { PageLoader } from '../../libs/research/src/retrieval/page-loader.js';
import { startSites } from '../stand-ins/sites.js';

export const USER_AGENT = 'Muster/test';
const NO_POLICY = { include: [], exclude: [] };

/** For one suite: sites that each test builds for itself, and a loader that may reach just `hosts` among them. */
export function usePageLoader(
  hosts: string[],
  { chromium, timeoutMs = 60_000 }: { chromium?: string; timeoutMs?: number } = {},
) {
  const guard = new AddressGuard(hosts.map((host) => `${host}.localhost`));
  const fetcher = new Fetcher({ guard, userAgent: USER_AGENT });
  const renderer = chromium ? new Renderer({ chromium, fetcher, userAgent: USER_AGENT, timeoutMs }) : null;
  const web = {
    sites: null as unknown as Awaited<ReturnType<typeof startSites>>,
    /** The page's text and address, or its failure. */
    async load(page: string, policy: SourcePolicy = NO_POLICY, signal = new AbortController().signal) {
      const tools = { fetcher, renderer, readers: { page: readPage } };
      const loaded = await new PageLoader(tools, policy, { signal, spend: () => undefined }).load(web.sites.url(page));
      return 'page' in loaded ? { text: loaded.page.text, url: loaded.urls.at(-1) } : loaded;
    },
  };
  beforeEach(async () => {
    web.sites = await startSites();
  });
  afterEach(() => web.sites.close());
  afterAll(() => Promise.all([renderer?.close(), fetcher.close()]));
  return web;
}
