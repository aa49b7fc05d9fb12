import { allFinished } from '#contract';
import type { SearchResult } from '#web';
import type { WebPage } from '../sites/web-page.js';
import type { Browser } from './browser.js';
import type { PageFailure } from './page-failure.js';

export interface OpenedResults {
  /** In the results' order. The provider's text stands in for a page that cannot be read. */
  pages: WebPage[];
  /** Those of which no more than a snippet is known. */
  unread: { result: SearchResult; failure: PageFailure }[];
  /** Set if none could be read, for a reason that may pass. */
  outage: string | null;
}

export async function openResults(browser: Browser, results: SearchResult[]): Promise<OpenedResults> {
  const opened = await allFinished(
    results.map(async (result) => {
      const page = await browser.visit(result.url);
      if ('source' in page) return { page };
      return { page: await browser.standIn(result), unread: result.text ? undefined : { result, failure: page } };
    }),
  );
  const unread = opened.flatMap((one) => one.unread ?? []);
  const { reason } = unread.find(({ failure }) => failure.transient)?.failure ?? {};
  return {
    pages: opened.flatMap(({ page }) => page ?? []),
    unread,
    outage: unread.length === results.length && reason ? `No page that search found could be read: ${reason}` : null,
  };
}
