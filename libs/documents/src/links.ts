import { LIMITS } from '#contract';
import type { PageLink } from './page.js';

export const MAX_LINKS = LIMITS.links;
export const LINK_TEXT_CHARS = 200;

/** The absolute form of an http(s) address, or null for anything else. */
export function webUrl(address: string | undefined, base?: string): string | null {
  if (!address?.trim() || address.length > LIMITS.urlChars) return null;
  const url = URL.parse(address) ?? URL.parse(address, base);
  return url && /^https?:$/.test(url.protocol) && url.href.length <= LIMITS.urlChars ? url.href : null;
}

export function isSamePage(left: string, right: string | undefined): boolean {
  return left.split('#', 1)[0] === right?.split('#', 1)[0];
}

/** Adds the addresses that the text spells out to those that were marked as links. */
export function withWrittenLinks(text: string, marked: PageLink[]): PageLink[] {
  const links = [...marked];
  const taken = new Set(marked.map(({ start }) => start));
  for (const match of text.matchAll(/(?<![\w@./-])(?:https?:\/\/|www\.)[^\s<>"'’”`|\]，。、）]{3,2000}/gi)) {
    if (links.length >= MAX_LINKS) break;
    const written = withoutClosingMarks(match[0]);
    const url = webUrl(/^www/i.test(written) ? `https://${written}` : written);
    if (url && !taken.has(match.index)) links.push({ url, text: written, start: match.index });
  }
  return links.sort((a, b) => (a.start ?? text.length + 1) - (b.start ?? text.length + 1));
}

function withoutClosingMarks(address: string): string {
  const marks = address.includes('(') ? '.,;:!?*' : '.,;:!?*)';
  let end = address.length;
  while (end > 0 && marks.includes(address.charAt(end - 1))) end--;
  return address.slice(0, end);
}
