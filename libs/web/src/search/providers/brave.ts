import { DomUtils, parseDocument } from 'htmlparser2';
import { isObject } from '#contract';
import type { ReplyHeaders } from '../../http/headers.js';
import { objectsIn, type Provider } from '../provider.js';
import { withSiteOperators, wordsOf } from '../query.js';

const MAX_HTML_CHARS = 4000;

export const brave: Provider = {
  name: 'Brave Search',
  baseUrl: 'https://api.search.brave.com',
  keyHeader: 'x-subscription-token',
  pages: 10,
  // What the slowest plan allows, until the first reply tells the real limit.
  perSecond: 1,
  timeoutMs: 30_000,

  callFor: ({ query, page, policy }) => ({
    path: '/res/v1/web/search',
    query: {
      q: withSiteOperators(wordsOf(query), policy, { chars: 400, words: 50 }, 'NOT '),
      count: '20',
      // It counts pages, not results.
      offset: String(page),
      result_filter: 'web',
      text_decorations: 'false',
      // It would "correct" the names of small companies.
      spellcheck: 'false',
    },
  }),

  read({ type, query, web }) {
    if (type !== 'search' && !isObject(query)) return undefined;
    const hits = objectsIn(isObject(web) && web.results).map(({ url, title, description }) => ({
      url,
      title,
      snippet: typeof description === 'string' && textOf(description),
    }));
    return { hits, more: hits.length > 0 && isObject(query) && query.more_results_available === true };
  },

  explain({ status, codes, retryAfterMs }, { headers }) {
    if (/SUBSCRIPTION_TOKEN_INVALID|OPTION_NOT_IN_PLAN/.test(codes)) return { cause: 'key' };
    if (/QUOTA_LIMITED|USAGE_LIMIT_EXCEEDED/.test(codes)) return { cause: 'credit' };
    if (status !== 429) return undefined;
    const resetSeconds = perSecondPart(headers, 'reset');
    return { retryAfterMs: retryAfterMs ?? (resetSeconds && resetSeconds * 1000) };
  },

  allowedRate: (headers) => perSecondPart(headers, 'limit'),
};

/** Each of these headers holds two numbers: for the second, then for the month. */
function perSecondPart(headers: ReplyHeaders, name: 'limit' | 'reset'): number | undefined {
  const number = parseFloat(headers.get(`x-ratelimit-${name}`) ?? '');
  return number > 0 ? number : undefined;
}

/** A description is HTML, with entities even when decorations are off. */
function textOf(html: string): string {
  return DomUtils.textContent(parseDocument(html.slice(0, MAX_HTML_CHARS)));
}
