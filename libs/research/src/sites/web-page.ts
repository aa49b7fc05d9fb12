import type { PageLink } from '#documents';
import type { SourceText } from '#evidence';
import { pageKey } from '#identity';

export interface WebPage {
  /** Its URL is the one that any redirects ended at. */
  source: SourceText;
  links: PageLink[];
  next: string | null;
}

/** Gives null for a page that cannot be read. */
export type OpenPage = (url: string) => Promise<WebPage | null>;

/** The results of several searches without repeats: every first result, then every second, and so on. */
export function byRank<Result extends { url: string }>(searches: { results: Result[] }[]): Result[] {
  const ranked = searches.flatMap(({ results }) => [...results.entries()]).sort(([a], [b]) => a - b);
  return [...new Map(ranked.map(([, result]) => [pageKey(result.url), result])).values()];
}
