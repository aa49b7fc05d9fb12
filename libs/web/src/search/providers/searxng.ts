import { objectsIn, type Provider } from '../provider.js';
import { withSiteOperators, wordsOf } from '../query.js';

/** There is no page size or total. But each engine gives about ten results a page, so fewer than this is the end. */
const FULL_PAGE = 5;
/** Words that start so choose engines, languages and timeouts, and "!!" redirects to another site. */
const COMMAND = /^[!:<]+/;

export function searxng(baseUrl: string): Provider {
  return {
    name: 'SearXNG',
    baseUrl,
    pages: 10,
    // The engines behind it shut out an address that asks too fast, for minutes or for days.
    perSecond: 1,
    timeoutMs: 30_000,

    callFor({ query, page, policy }) {
      const words = wordsOf(query).map((word) => word.replace(COMMAND, ''));
      const q = withSiteOperators(words.filter(Boolean), policy, { chars: 400 }, '-');
      return { path: '/search', query: { q, format: 'json', pageno: String(page + 1), categories: 'general' } };
    },

    read({ results, unresponsive_engines: silent }) {
      if (!Array.isArray(results)) return undefined;
      if (results.length === 0 && Array.isArray(silent) && silent.length > 0) {
        return {
          cause: 'outage',
          detail: `no results, and no answer from ${silent.map((engine) => [engine].flat().join(': ')).join(', ')}`,
          advice: 'If this lasts, lower MUSTER_SEARCH_PER_SECOND or choose other engines in its settings.yml.',
        };
      }
      const hits = objectsIn(results).map(({ url, title, content }) => ({ url, title, snippet: content }));
      return { hits, more: hits.length >= FULL_PAGE };
    },

    explain({ status, retryAfterMs }) {
      if (status === 403) return { cause: 'key', advice: 'Add "json" to search.formats in its settings.yml.' };
      // Its limiter allows a few JSON requests an hour. A 429 that names a wait comes from a proxy in front.
      if (status !== 429 || retryAfterMs !== undefined) return undefined;
      return {
        cause: 'key',
        advice: "Set server.limiter to false in its settings.yml, or add Muster's address to pass_ip in limiter.toml.",
      };
    },
  };
}
