import { isHomePage, parseName, siteOf } from '#identity';
import { SourceText } from './source-text.js';

/** Whether a document's links show that the name, there, is that of another entity than the one at this home page. */
export function namesAnother({ links }: SourceText, { name, url }: { name: string; url: string | null }): boolean {
  if (links.length === 0 || url === null || !isHomePage(url)) return false;
  const { key } = parseName(name);
  const sites = links
    .filter((link) => parseName(link.text.replace(/\s\(.*/, '')).key === key && isHomePage(link.url))
    .map((link) => siteOf(link.url));
  return sites.length > 0 && !sites.includes(siteOf(url));
}
