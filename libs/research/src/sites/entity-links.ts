import type { PageLink, Passage } from '#documents';
import { Name } from '../evidence/naming.js';
import { parseName } from '../identity/entity-name.js';
import { hostSpells, isOwnPage, isWebsiteLink, outboundLinks } from './ownership.js';
import { pageKey, placeOf, type WebPage } from './web-page.js';

/**
 * For each name, the page's link that most likely leads to that entity, or null. Code does this and not the model, which
 * saves the tokens of every URL and leaves none to invent.
 */
export function linksFor(names: string[], page: WebPage, passages: Passage[]): (string | null)[] {
  const { url: here } = page.source;
  const links = page.links.filter(({ url }) => placeOf(url) && pageKey(url) !== pageKey(here));
  const outbound = new Set(outboundLinks(page));
  const known = names.map((name) => new Name(name));
  const namedIn = (text = '') => known.filter((name) => name.occursIn(text));
  const entries = passages.flatMap((passage) => {
    const inside = links.filter(({ start }) => start !== null && start >= passage.start && start <= passage.end);
    if (inside.length === 0) return [];
    // A card's "Website" line names no one, but its heading does.
    const named = namedIn(passage.text);
    return { links: inside, named: named.length > 0 ? named : namedIn(passage.headings.at(-1)) };
  });

  return names.map((name, index) => {
    if (isOwnPage(name, page)) return here;
    const { key } = parseName(name);
    const own = entries.filter(({ named }) => named.some((other) => other === known[index]));
    const near = own.flatMap((entry) => entry.links);
    const alone = own
      .filter(({ named }) => named.every((other) => other.key === key || other.occursIn(name)))
      .flatMap((entry) => entry.links);
    const carriesName = ({ text }: PageLink) => parseName(text).key === key;
    const choices = [
      near.filter((link) => outbound.has(link) && carriesName(link)),
      alone.filter((link) => outbound.has(link) && (hostSpells(name, link.url) || isWebsiteLink(link, page))),
      near.filter(carriesName),
      near.filter((link) => outbound.has(link) && hostSpells(name, link.url)),
      // "View profile", say. It counts only if the page it leads to turns out to be the entity's.
      alone.filter((link) => !outbound.has(link)),
    ];
    return choices.flat()[0]?.url ?? null;
  });
}
