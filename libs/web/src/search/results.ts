import { clip, toStorable } from '#contract';
import { policyAdmits, type SourcePolicy } from '../source-policy.js';
import type { Hit } from './provider.js';
import type { SearchResult } from './web-search.js';

const MAX_RESULTS = 200;
const MAX_URL_CHARS = 2048;
const MAX_TITLE_CHARS = 300;
const MAX_SNIPPET_CHARS = 2000;

/** Each URL once, in the place where it first came, with the first title and snippet given for it. */
export function resultsOf(hits: Hit[], policy: SourcePolicy): SearchResult[] {
  const results = new Map<string, SearchResult>();
  for (const hit of hits) {
    const url = pageUrl(hit.url);
    if (!url || !policyAdmits(policy, url)) continue;
    const result = results.get(url) ?? { url, title: '', snippet: '' };
    result.title ||= lineOf(hit.title, MAX_TITLE_CHARS);
    result.snippet ||= lineOf(hit.snippet, MAX_SNIPPET_CHARS);
    if (results.set(url, result).size === MAX_RESULTS) break;
  }
  return [...results.values()];
}

function pageUrl(value: unknown): string | undefined {
  const url = typeof value === 'string' ? URL.parse(value) : null;
  if (!url || !['http:', 'https:'].includes(url.protocol) || url.username || url.password) return undefined;
  url.hash = '';
  // Deleting through searchParams would respell the other parameters.
  const parameters = url.search.slice(1).split('&');
  url.search = parameters.filter((parameter) => parameter !== 'utm_source=openai').join('&');
  return url.href.length <= MAX_URL_CHARS ? url.href : undefined;
}

function lineOf(value: unknown, maxChars: number): string {
  return typeof value === 'string' ? clip(toStorable(value).replace(/\s+/g, ' ').trim(), maxChars) : '';
}
